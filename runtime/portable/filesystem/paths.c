/* The calls that answer with a path, and the working directory, which only the runtime keeps: WASI has none. */
#include "portable/filesystem/access.h"
#include "program.h"
#include "text.h"

/* Both ways are the same on POSIX. It needs no permission, so it must not look at the file system. */
static char *translate(uint64_t *result, const char *path) {
  if (!require(result, path)) return NULL;
  __ne_find_folders();
  Place place;
  int32_t outcome = __ne_resolve(__ne_folders[FOLDER_WORKING], *path ? path : ".", RESOLVE_TEXT_ONLY, &place);
  return __ne_report_text(result, outcome, place.path);
}
ENTRY(ne_filesystem_translate_universal_to_os, translate);
ENTRY(ne_filesystem_translate_os_to_universal, translate);

static char *real_path(uint64_t *result, const char *path) {
  if (!require(result, path)) return NULL;
  Place place;
  return __ne_report_text(result, __ne_reach_existing(path, ACCESS_LOOK, RESOLVE_FOLLOW, &place), place.path);
}
ENTRY(ne_system_real_path, real_path);

static int32_t link_text(const char *path, Access access, Place *place, char *text) {
  int32_t outcome = __ne_reach_existing(path, access, 0, place);
  if (outcome < 0) return outcome;
  return place->type == ne_filesystem_entry_type_symbolic_link ? __ne_os_read_link(place->path, text) : -EINVAL;
}

static char *read_link(uint64_t *result, const char *path) {
  if (!require(result, path)) return NULL;
  Place place;
  char text[PATH_CAPACITY];
  return __ne_report_text(result, link_text(path, ACCESS_LOOK, &place, text), text);
}
ENTRY(ne_system_read_link, read_link);

static const char *read_symlink(uint64_t *result, const char *path) {
  if (!require(result, path)) return NULL;
  Place link, target;
  char text[PATH_CAPACITY];
  int32_t outcome = link_text(path, ACCESS_READ, &link, text);
  if (outcome >= 0) {
    path_to_parent(link.path);
    outcome = __ne_resolve(link.path, text, __ne_has_all_files() ? RESOLVE_LENIENT : RESOLVE_TEXT_ONLY, &target);
  }
  return __ne_report_text(result, outcome, target.path);
}
ENTRY(ne_filesystem_read_symlink, read_symlink);

static void set_working_directory(uint64_t *result, const char *path) {
  if (!require(result, path)) return;
  Place place;
  int32_t outcome = __ne_reach_existing(path, ACCESS_READ, RESOLVE_FOLLOW, &place);
  if (outcome == 0 && place.type != ne_filesystem_entry_type_directory) outcome = -ENOTDIR;
  LOCKED(__ne_working_lock);
  if (__ne_report_path(result, outcome)) text_copy(__ne_folders[FOLDER_WORKING], place.path);
}
ENTRY(ne_filesystem_set_working_directory, set_working_directory);

static char *report_folder(uint64_t *result, Folder folder) {
  LOCKED(__ne_working_lock);
  return __ne_report_text(result, *__ne_folders[folder] ? 0 : -ENOENT, __ne_folders[folder]);
}

/* It is made again if the program, or a cleaner of temporary files, has removed it since. */
static char *report_own_folder(uint64_t *result, Folder folder) {
  __ne_make_own_folders();
  Place place;
  int32_t outcome = __ne_own_folder_errors[folder];
  if (outcome == 0) outcome = __ne_resolve("/", __ne_folders[folder], RESOLVE_CREATE, &place);
  return __ne_report_text(result, outcome, __ne_folders[folder]);
}

static char *get_special_path(uint64_t *result, ne_filesystem_special_path special) {
  if (!require(result, special < ne_filesystem_special_path_max)) return NULL;
  __ne_find_folders();
  switch (special) {
    case ne_filesystem_special_path_directory_private: return report_own_folder(result, FOLDER_PRIVATE);
    case ne_filesystem_special_path_directory_temporary: return report_own_folder(result, FOLDER_TEMPORARY);
    case ne_filesystem_special_path_directory_public:
      return report_folder(result, *__ne_folders[FOLDER_PUBLIC] ? FOLDER_PUBLIC : FOLDER_INITIAL);
    case ne_filesystem_special_path_directory_working: return report_folder(result, FOLDER_WORKING);
    default: return __ne_report_text(result, 0, "/");
  }
}
ENTRY(ne_filesystem_get_special_path, get_special_path);
