/* Tells the kernel which files the program may touch. portable/filesystem/access.c checks the same rules first. */
#include "folders.h"
#include "linux/sandbox.h"
#include "linux/syscall.h"
#include "program.h"

/* Weak, so that a program with no file system code links none of this, creates no folder and is granted none. */
#pragma weak __ne_make_own_folders
#pragma weak __ne_folders
#pragma weak __ne_keep_time_zones
#pragma weak __ne_keep_name_files
#pragma weak __ne_os_set_mode

enum {
  WRITE_FILE = 1 << 1,
  READ_FILE = 1 << 2,
  READ_DIR = 1 << 3,
  REMOVE_DIR = 1 << 4,
  REMOVE_FILE = 1 << 5,
  MAKE_DIR = 1 << 7,
  MAKE_REG = 1 << 8,
  MAKE_SOCK = 1 << 9,
  MAKE_FIFO = 1 << 10,
  MAKE_SYM = 1 << 12,
  /* Moving and linking between folders: from version 2. Version 1 always refuses that. */
  REFER = 1 << 13,
  /* From version 3. Before that, seccomp.c closes the ways to truncate a file without the right to write it. */
  TRUNCATE = 1 << 14,

  READING = READ_FILE | READ_DIR,
  CHANGING =
      WRITE_FILE | REMOVE_DIR | REMOVE_FILE | MAKE_DIR | MAKE_REG | MAKE_SOCK | MAKE_FIFO | MAKE_SYM | REFER | TRUNCATE
};

enum { ASK_VERSION = 1, RULE_PATH_BENEATH = 1 };

/* Everything that is handled and not granted is refused: executing and making devices, always. */
static uint64_t handled_by(int64_t version) {
  return (version >= 3 ? TRUNCATE << 1 : version == 2 ? REFER << 1 : REFER) - 1;
}

/* If this fails, the program has less than it should, never more. */
static void grant(int64_t ruleset, const char *folder, uint64_t rights) {
  int64_t file = SYSCALL(SYS_openat, AT_FDCWD, folder, O_PATH | O_NOFOLLOW | (rights & READ_DIR ? O_DIRECTORY : 0));
  if (file < 0) return;
  struct __attribute__((packed)) {
    uint64_t rights;
    int32_t folder;
  } rule = {rights, (int32_t)file};
  SYSCALL(SYS_landlock_add_rule, ruleset, RULE_PATH_BENEATH, &rule);
  SYSCALL(SYS_close, file);
}

bool __ne_apply_landlock(bool with_folders) {
  bool has_all_files = __ne_has_all_files();
  bool needs_folders = with_folders && !has_all_files && __ne_make_own_folders;
  if (needs_folders) __ne_make_own_folders();
  if (__ne_keep_name_files && has_permission(PERMISSION_SOCKET)) __ne_keep_name_files();

  int64_t version = SYSCALL(SYS_landlock_create_ruleset, NULL, 0, ASK_VERSION);
  if (version < 1) return false;
  /* There is no file to keep from such a program, and version 1 would stop it from moving any. */
  if (has_all_files && version == 1) return true;
  uint64_t handled = handled_by(version);
  int64_t ruleset = SYSCALL(SYS_landlock_create_ruleset, &handled, sizeof handled);
  if (ruleset < 0) return false;

  if (has_all_files) grant(ruleset, "/", (READING | CHANGING) & handled);
  if (needs_folders) {
    grant(ruleset, __ne_folders[FOLDER_PRIVATE], (READING | CHANGING) & handled);
    grant(ruleset, __ne_folders[FOLDER_TEMPORARY], (READING | CHANGING) & handled);
    grant(ruleset, __ne_folders[FOLDER_PUBLIC], READING);
    const char *granted;
    for (uint32_t index = 0; (granted = __ne_granted_folder(index)); index++) {
      grant(ruleset, granted, (READING | CHANGING) & handled);
    }
  }
  /* Root owns the zone files, so it could change the mode of any that it can open. */
  if (__ne_keep_time_zones && __ne_os_set_mode && !has_all_files && SYSCALL(SYS_geteuid) == 0) {
    __ne_keep_time_zones();
  } else if (__ne_keep_time_zones) {
    grant(ruleset, NE_SYSTEM_ZONE_FOLDER, READ_FILE);
    grant(ruleset, NE_SYSTEM_LOCAL_ZONE, READ_FILE);
  }
  bool restricted = SYSCALL(SYS_landlock_restrict_self, ruleset) == 0;
  SYSCALL(SYS_close, ruleset);
  /* Landlock does not cover files that were open already, such as any that the launcher leaked. */
  return restricted && (has_all_files || SYSCALL(SYS_close_range, STANDARD_ERROR + 1, UINT32_MAX) == 0);
}
