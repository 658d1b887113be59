/* This runs before the sandbox is closed, so it may use nothing that is not named __ne_*. */
#include "portable/filesystem/resolve.h"

#include "text.h"

#pragma weak __ne_os_respell
#pragma weak __ne_os_true_name

/* Not in folders.c, since linking that file is what gives a program folders. */
char __ne_folders[FOLDER_COUNT][PATH_CAPACITY];
Lock __ne_working_lock;

/* Linux's limits, applied on every target. */
enum { LONGEST_NAME = 255, MOST_LINKS = 40 };

static bool is_in_own_folder(const char *path) {
  return path_below(path, __ne_folders[FOLDER_PRIVATE]) || path_below(path, __ne_folders[FOLDER_TEMPORARY]);
}

/* Such a path is known to be a real folder, which saves asking about it, unless the program could have replaced it. */
static bool leads_to_known_folder(const char *path) {
  if (is_in_own_folder(path)) return false;
  for (Folder folder = 0; folder < FOLDER_COUNT; folder++) {
    const char *below = path_below(__ne_folders[folder], path);
    if (below && *below) return true;
  }
  return false;
}

static int32_t descend(char *path, const char *name, uint64_t name_length) {
  uint64_t length = path[1] ? text_length(path) : 0;
  if (name_length > LONGEST_NAME || length + 1 + name_length >= PATH_CAPACITY) return -ENAMETOOLONG;
  path[length++] = '/';
#pragma clang loop vectorize(disable) unroll(disable)
  for (uint64_t i = 0; i < name_length; i++) path[length++] = name[i];
  path[length] = 0;
  return 0;
}

static int32_t look_at(Place *place, int32_t flags, bool is_last) {
  place->type = ne_filesystem_entry_type_directory;
  if (flags & RESOLVE_TEXT_ONLY || (!is_last && leads_to_known_folder(place->path))) return 0;
  ne_system_status status;
  int32_t outcome = __ne_os_status(place->path, false, &status);
  if (outcome == -ENOENT && flags & RESOLVE_CREATE) {
    outcome = __ne_os_make_directory(place->path, 0700);
    if (outcome == 0 || outcome == -EEXIST) outcome = __ne_os_status(place->path, false, &status);
  }
  if (__ne_os_true_name && outcome == 0 && !(is_last && flags & RESOLVE_AS_SPELT)) __ne_os_true_name(place->path);
  place->type = outcome < 0 ? ne_filesystem_entry_type_not_found : status.type;
  return flags & RESOLVE_LENIENT || (outcome == -ENOENT && is_last && !(flags & RESOLVE_CREATE)) ? 0 : outcome;
}

/* Puts the link's text in front of what is left to walk, and steps back to where that text starts from. */
static int32_t expand_link(Place *place, char *pending, const char *rest) {
  char expanded[PATH_CAPACITY];
  int32_t outcome = __ne_os_read_link(place->path, expanded);
  if (outcome <= 0) return outcome < 0 ? outcome : -ENOENT;
  if (!text_append(expanded, rest)) return -ENAMETOOLONG;
  text_copy(pending, expanded);
  place->through_own_link |= is_in_own_folder(place->path);
  if (*pending == '/') text_copy(place->path, "/");
  else path_to_parent(place->path);
  place->type = ne_filesystem_entry_type_directory;
  return 0;
}

int32_t __ne_resolve(const char *base, const char *path, int32_t flags, Place *place) {
  take_lock(&__ne_working_lock);
  text_copy(place->path, *path == '/' ? "/" : base);
  give_lock(&__ne_working_lock);
  place->type = ne_filesystem_entry_type_directory;
  place->ends_in_slash = place->ends_in_dots = place->through_own_link = false;
  if (text_length(path) >= PATH_CAPACITY) return -ENAMETOOLONG;

  char pending[PATH_CAPACITY];
  text_copy(pending, path);
  if (__ne_os_respell && __ne_os_respell(pending) < 0) return -ENAMETOOLONG;
  if (__ne_os_respell && *pending == '/') text_copy(place->path, "/");
  if (!*path || !*place->path) return -ENOENT;
  int32_t links = 0;
  for (const char *name = pending;;) {
    while (*name == '/') name++;
    if (!*name) return 0;
    const char *end = name, *next;
    while (*end && *end != '/') end++;
    for (next = end; *next == '/';) next++;
    uint64_t length = (uint64_t)(end - name);
    bool is_last = !*next;
    place->ends_in_slash = *end;
    place->ends_in_dots = name[0] == '.' && (length == 1 || (length == 2 && name[1] == '.'));
    if (place->ends_in_dots) {
      if (length == 2) path_to_parent(place->path);
      name = next;
      continue;
    }

    int32_t outcome = descend(place->path, name, length);
    if (outcome == 0) outcome = look_at(place, flags, is_last);
    if (outcome < 0) return outcome;

    /* A link such as /proc/1/fd/0, where /dev/stdin leads, holds no path. Only the kernel can follow it. */
    bool follows = !is_last || (flags & RESOLVE_FOLLOW && !text_after(place->path, "/proc/"));
    if (place->type == ne_filesystem_entry_type_symbolic_link && follows) {
      outcome = ++links > MOST_LINKS ? -ELOOP : expand_link(place, pending, end);
      if (outcome < 0) return outcome;
      name = pending;
      continue;
    }
    bool may_be_folder =
        place->type == ne_filesystem_entry_type_directory || place->type == ne_filesystem_entry_type_not_found;
    if (*end && !may_be_folder && !(flags & RESOLVE_LENIENT)) return -ENOTDIR;
    name = next;
  }
}
