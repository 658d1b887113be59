/* Adding, removing and moving names. None of these follows a link that is the last name. */
#include "portable/filesystem/access.h"
#include "text.h"

static int32_t reach_old(const char *path, Place *place) {
  int32_t outcome = __ne_reach_existing(path, ACCESS_ENTRY, 0, place);
  return outcome == 0 && place->ends_in_dots ? -EINVAL : outcome;
}

static int32_t reach_new(const char *path, bool is_directory, Place *place) {
  int32_t outcome = __ne_reach(path, ACCESS_ENTRY, 0, place);
  /* Making each folder of a path in turn, from the root down, must get past those that are there. */
  if (outcome == -EDENIED && __ne_reach(path, ACCESS_LOOK, 0, place) == 0) {
    return place->type == ne_filesystem_entry_type_directory ? -EEXIST : outcome;
  }
  if (outcome < 0) return outcome;
  if (place->type != ne_filesystem_entry_type_not_found) return -EEXIST;
  return place->ends_in_slash && !is_directory ? -ENOENT : 0;
}

/* Relative paths start from these folders with no check of the way there, so they must follow a move (or, with a null
 * `to`, a deletion) before a link can take their place. */
static void keep_bases_true(const char *from, const char *to) {
  for (Folder folder = FOLDER_PUBLIC; folder <= FOLDER_WORKING; folder++) {
    if (!path_below(__ne_folders[folder], from)) continue;
    char moved[PATH_CAPACITY];
    *moved = 0;
    bool exists = to && text_append(moved, to) && text_append(moved, __ne_folders[folder] + text_length(from));
    text_copy(__ne_folders[folder], exists ? moved : "");
  }
}

static void delete_entry(uint64_t *result, const char *path) {
  if (!require(result, path)) return;
  Place place;
  int32_t outcome = reach_old(path, &place);
  if (outcome == 0) outcome = __ne_os_remove(place.path, place.type == ne_filesystem_entry_type_directory);
  if (outcome == 0) keep_bases_true(place.path, NULL);
  /* POSIX allows either number for a folder that is not empty. */
  __ne_report_path(result, outcome == -EEXIST ? -ENOTEMPTY : outcome);
}
ENTRY(ne_filesystem_delete, delete_entry);

static void move_rename(uint64_t *result, const char *from, const char *to) {
  if (!require(result, from && to)) return;
  Place source, destination;
  int32_t outcome = reach_old(from, &source);
  if (outcome == 0) outcome = __ne_reach(to, ACCESS_ENTRY, RESOLVE_AS_SPELT, &destination);
  if (outcome == 0 && destination.ends_in_dots) outcome = -EINVAL;
  bool is_directory = source.type == ne_filesystem_entry_type_directory;
  if (outcome == 0 && destination.ends_in_slash && !is_directory) outcome = -ENOTDIR;
  if (outcome == 0) outcome = __ne_os_rename(source.path, destination.path);
  if (outcome == 0) keep_bases_true(source.path, destination.path);
  __ne_report_path(result, outcome == -EEXIST ? -ENOTEMPTY : outcome);
}
ENTRY(ne_filesystem_move_rename, move_rename);

static void make_directory(uint64_t *result, const char *path, uint32_t mode) {
  if (!require(result, path)) return;
  Place place;
  int32_t outcome = reach_new(path, true, &place);
  __ne_report_path(result, outcome < 0 ? outcome : __ne_os_make_directory(place.path, mode & 0777));
}
ENTRY(ne_system_make_directory, make_directory);

/* The target is only text. It is checked whenever the link is followed. */
static void create_symlink(uint64_t *result, const char *target, const char *path) {
  if (!require(result, target && path)) return;
  Place place;
  int32_t outcome = !*target ? -ENOENT : text_length(target) >= PATH_CAPACITY ? -ENAMETOOLONG : 0;
  if (outcome == 0) outcome = reach_new(path, false, &place);
  __ne_report_path(result, outcome < 0 ? outcome : __ne_os_symlink(target, place.path));
}
ENTRY(ne_system_create_symlink, create_symlink);

/* A second name would make a read-only file writable, so the first must be one that the program could remove. */
static void create_link(uint64_t *result, const char *existing, const char *path) {
  if (!require(result, existing && path)) return;
  Place source, destination;
  int32_t outcome = reach_old(existing, &source);
  if (outcome == 0) outcome = reach_new(path, false, &destination);
  __ne_report_path(result, outcome < 0 ? outcome : __ne_os_link(source.path, destination.path));
}
ENTRY(ne_system_create_link, create_link);
