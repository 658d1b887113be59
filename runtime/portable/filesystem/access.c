/* The runtime's own permission checks. They mirror the rules that linux/landlock.c gives the kernel. */
#include "portable/filesystem/access.h"

#include "program.h"
#include "text.h"

enum { MOST_NOTES = 64 };

#pragma weak __ne_os_respell

static bool is_allowed_by(const char *folder, const char *path, Access access) {
  const char *below = path_below(path, folder);
  if (below && (*below || access != ACCESS_ENTRY)) return true;
  /* On Windows, the way down to /c/Users may start at the link /Users. */
  bool has_drive = __ne_os_respell && *folder && folder[1] && folder[2] == '/';
  return access == ACCESS_LOOK && (path_below(folder, path) || (has_drive && path_below(folder + 2, path)));
}

bool __ne_is_allowed(const char *path, Access access) {
  if (__ne_has_all_files()) return true;
  for (Folder folder = 0; folder < (access > ACCESS_READ ? OWN_FOLDER_COUNT : FOLDER_PUBLIC + 1); folder++) {
    if (is_allowed_by(__ne_folders[folder], path, access)) return true;
  }
  const char *granted;
  for (uint32_t index = 0; (granted = __ne_granted_folder(index)); index++) {
    if (is_allowed_by(granted, path, access)) return true;
  }
  return false;
}

static int32_t reach_from(Folder base, const char *path, Access access, int32_t flags, Place *place) {
  /* Natively they exist by now. On Wasm nothing is created for a program that never goes near them. */
  if (!__ne_has_all_files() && (__ne_may_be_in_own_folder(path) || __ne_may_be_in_own_folder(__ne_folders[base]))) {
    __ne_make_own_folders();
  }
  int32_t outcome = __ne_resolve(__ne_folders[base], path, flags, place);
  if (!*path || !*place->path || outcome == -ENAMETOOLONG) return outcome;
  /* A walk that failed is explained only where the program may go: elsewhere, that would tell what exists. */
  if (outcome < 0) access = access > ACCESS_READ ? ACCESS_WRITE : ACCESS_READ;
  return __ne_is_allowed(place->path, access) ? outcome : -EDENIED;
}

/* A launcher may name a file for the paths that were denied, so that it can tell the user why. */
static int32_t noting_denial(const char *path, int32_t outcome) {
  static uint32_t count;
  const char *notes = outcome == -EDENIED && count++ < MOST_NOTES ? __ne_variable("NE_DENIALS") : NULL;
  int32_t file = notes ? __ne_os_open(notes, OPEN_WRITE | OPEN_APPEND | OPEN_CREATE, 0600) : -1;
  if (file >= 0) {
    __ne_os_write(file, path, text_length(path) + 1, AT_POSITION);
    __ne_os_close(file);
  }
  return outcome;
}

int32_t __ne_reach(const char *path, Access access, int32_t flags, Place *place) {
  __ne_find_folders();
  return noting_denial(path, reach_from(FOLDER_WORKING, path, access, flags, place));
}

static int32_t must_exist(int32_t outcome, const Place *place) {
  return outcome == 0 && place->type == ne_filesystem_entry_type_not_found ? -ENOENT : outcome;
}

static int32_t reach_existing(const char *path, Access access, int32_t flags, Place *place) {
  /* "link/" means the folder that the link leads to, except when the name itself is to be changed. */
  if (access != ACCESS_ENTRY && *path && path[text_length(path) - 1] == '/') flags |= RESOLVE_FOLLOW;
  int32_t outcome = must_exist(reach_from(FOLDER_WORKING, path, access, flags, place), place);
  bool is_absent = outcome == -ENOENT || outcome == -ENOTDIR || outcome == -EDENIED || outcome == -EACCES;
  if (!is_absent || access > ACCESS_READ || *path == '/' || !*__ne_folders[FOLDER_PUBLIC]) return outcome;
  bool found = must_exist(reach_from(FOLDER_PUBLIC, path, access, flags, place), place) == 0;
  return found && path_below(place->path, __ne_folders[FOLDER_PUBLIC]) ? 0 : outcome;
}

int32_t __ne_reach_existing(const char *path, Access access, int32_t flags, Place *place) {
  __ne_find_folders();
  return noting_denial(path, reach_existing(path, access, flags, place));
}

/* Through the pointer, because the program releases it through ne_core_free, and may have replaced the pair. */
char *__ne_report_text(uint64_t *result, int32_t outcome, const char *text) {
  char *copy = outcome < 0 ? NULL : (char *)ne_core_allocate(NULL, text_length(text) + 1);
  if (copy) text_copy(copy, text);
  __ne_report_path(result, outcome >= 0 && !copy ? -ENOMEM : outcome);
  return copy;
}
