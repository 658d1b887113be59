/* Changing permission bits. */
#include "linux/filter.h"
#include "program.h"
#include "text.h"

int32_t __ne_os_set_file_mode(int32_t file, uint32_t mode) { return (int32_t)SYSCALL(SYS_fchmod, file, mode); }

int32_t __ne_os_set_mode(const char *path, uint32_t mode) {
  if (__ne_has_all_files()) return (int32_t)SYSCALL(SYS_fchmodat, AT_FDCWD, path, mode);
  int32_t file = open_to_change(path);
  if (file < 0) return file;
  int32_t outcome = __ne_os_set_file_mode(file, mode);
  __ne_os_close(file);
  return outcome;
}

/* Landlock checks neither, so the first reaches whatever the program can open, and the second everything. */
static const Instruction MODE_BY_FILE[] = {ALLOW_CALL_IF(SYS_fchmod, IS(LOW_HALF(1), SET_USER_OR_GROUP_ID, 0))};
static const Instruction MODE_BY_PATH[] = {ALLOW_CALL_IF(SYS_fchmodat, IS(LOW_HALF(2), SET_USER_OR_GROUP_ID, 0))};

/* Data files are all that a confined program can open and does not own, unless they are a copy made for it. */
static bool owns_all_it_can_open(void) {
  const char *files = __ne_variable("NE_FILES_DIR"), *copy = __ne_variable("NE_COPIED_DIR");
  return !files || !*files || (copy && text_equal(files, copy));
}

void __ne_add_mode_rules(Filter *filter) {
  if (__ne_has_all_files() || owns_all_it_can_open()) __ne_add_rules(filter, MODE_BY_FILE, LENGTH_OF(MODE_BY_FILE));
  if (__ne_has_all_files()) __ne_add_rules(filter, MODE_BY_PATH, LENGTH_OF(MODE_BY_PATH));
}
