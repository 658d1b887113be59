/* Chooses and creates a program's folders. The native start-up code does this before it closes the sandbox, but only if
 * the program links this file, so it may use nothing that is not named __ne_*. */
#include "lock.h"
#include "portable/filesystem/resolve.h"
#include "program.h"
#include "text.h"

int32_t __ne_own_folder_errors[OWN_FOLDER_COUNT];

static const char *const VARIABLES[] = {"NE_PRIVATE_DIR", "NE_TEMP_DIR", "NE_FILES_DIR"};
static const char *const KINDS[] = {"/private/", "/temporary/"};

/* What each folder was asked for as, before links were followed. */
static char requested[FOLDER_PUBLIC + 1][PATH_CAPACITY];

static const char *name_given_for(Folder folder) {
  const char *name = __ne_variable(VARIABLES[folder]);
  return name && *name ? name : NULL;
}

static const char *absolute_variable(const char *name) {
  const char *value = __ne_variable(name);
  return value && *value == '/' ? value : NULL;
}

static int32_t adopt(Folder folder, const char *path, int32_t flags) {
  Place place;
  int32_t outcome = __ne_resolve(__ne_folders[FOLDER_INITIAL], path, RESOLVE_FOLLOW | flags, &place);
  if (outcome < 0) return outcome;
  if (place.type != ne_filesystem_entry_type_directory) return -ENOTDIR;
  text_copy(__ne_folders[folder], place.path);
  text_copy(requested[folder], path);
  return 0;
}

void __ne_find_folders(void) {
  static bool found;
  static Lock lock;
  LOCKED(lock);
  if (found) return;
  found = true;
  char working[PATH_CAPACITY];
  Place place;
  if (__ne_os_working_directory(working) == 0 &&
      __ne_resolve("/", working, RESOLVE_FOLLOW | RESOLVE_LENIENT, &place) == 0) {
    text_copy(__ne_folders[FOLDER_INITIAL], place.path);
    text_copy(__ne_folders[FOLDER_WORKING], place.path);
  }
  const char *files = name_given_for(FOLDER_PUBLIC);
  if (files) adopt(FOLDER_PUBLIC, files, 0);
}

static bool join(char *path, const char *base, const char *more) {
  *path = 0;
  return base && text_append(path, base) && text_append(path, more);
}

static bool make_under(Folder folder, const char *base, const char *middle) {
  char path[PATH_CAPACITY];
  return join(path, base, middle) && text_append(path, KINDS[folder]) && text_append(path, __ne_app.hash) &&
         adopt(folder, path, RESOLVE_CREATE) == 0;
}

/* Anyone can create names in a folder such as /tmp, so ours is trusted only if it turns out to be this user's alone. */
static bool make_in_shared_place(Folder folder, const char *shared) {
  Place place;
  char tag[USER_TAG_CAPACITY];
  __ne_os_user_tag(tag);
  if (__ne_resolve("/", shared, RESOLVE_FOLLOW, &place) < 0) return false;
  const char *prefix = place.path[1] ? "/ne-cloud-" : "ne-cloud-";
  if (!text_append(place.path, prefix) || !text_append(place.path, tag)) return false;
  __ne_os_make_directory(place.path, 0700);
  return __ne_os_is_own_directory(place.path) && make_under(folder, place.path, "");
}

static bool make_default(Folder folder) {
  const char *home = absolute_variable("HOME"), *shared = absolute_variable("TMPDIR");
  if (folder == FOLDER_PRIVATE && (make_under(folder, absolute_variable("XDG_DATA_HOME"), "/ne-cloud") ||
                                   make_under(folder, home, "/.local/share/ne-cloud"))) {
    return true;
  }
  return make_in_shared_place(folder, shared ? shared : "/tmp") || make_under(folder, home, "/.cache/ne-cloud") ||
         make_in_shared_place(folder, "/tmp") || make_under(folder, __ne_os_spare_directory(), "/.ne-cloud");
}

/* When one folder was named inside another, an earlier run may have replaced it with a link to anywhere. */
static void drop_redirected_folders(void) {
  bool redirected[FOLDER_PUBLIC + 1];
  for (Folder folder = 0; folder <= FOLDER_PUBLIC; folder++) {
    Place place;
    redirected[folder] = !text_equal(requested[folder], __ne_folders[folder]) &&
                         (__ne_resolve(__ne_folders[FOLDER_INITIAL], requested[folder], RESOLVE_FOLLOW, &place) < 0 ||
                          place.through_own_link);
  }
  for (Folder folder = 0; folder <= FOLDER_PUBLIC; folder++) {
    if (!redirected[folder]) continue;
    *__ne_folders[folder] = 0;
    if (folder != FOLDER_PUBLIC) __ne_own_folder_errors[folder] = -EACCES;
  }
}

void __ne_make_own_folders(void) {
  static bool made;
  static Lock lock;
  LOCKED(lock);
  if (made) return;
  made = true;
  __ne_find_folders();
  for (Folder folder = FOLDER_PRIVATE; folder <= FOLDER_TEMPORARY; folder++) {
    const char *name = name_given_for(folder);
    __ne_own_folder_errors[folder] = name ? adopt(folder, name, RESOLVE_CREATE) : make_default(folder) ? 0 : -EACCES;
  }
  drop_redirected_folders();
}

/* A folder that was not named has the hash in its path. */
bool __ne_may_be_in_own_folder(const char *path) {
  if (name_given_for(FOLDER_PRIVATE) || name_given_for(FOLDER_TEMPORARY)) return true;
  for (; *path; path++) {
    if (text_after(path, __ne_app.hash)) return true;
  }
  return false;
}
