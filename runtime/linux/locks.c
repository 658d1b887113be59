/* Advisory locks. ne_system numbers their types and actions in the kernel's order. */
#include "linux/filter.h"

static int32_t lock_whole_file(int32_t file, const ne_system_lock *lock) {
  enum { LOCK_SH = 1, LOCK_EX = 2, LOCK_NB = 4, LOCK_UN = 8 };
  static const uint8_t OPERATIONS[] = {LOCK_SH, LOCK_EX, LOCK_UN};
  return (int32_t)SYSCALL(SYS_flock, file,
                          OPERATIONS[lock->type] | (lock->action == ne_system_lock_action_try ? LOCK_NB : 0));
}

int32_t __ne_os_lock(int32_t file, ne_system_lock *lock) {
  if (lock->family == ne_system_lock_family_whole_file) return lock_whole_file(file, lock);
  struct {
    uint16_t type, origin;
    uint64_t start, size;
    int32_t holder;
  } raw = {(uint16_t)lock->type, 0, lock->start, lock->size, 0};
  int32_t first_command = lock->family == ne_system_lock_family_process ? F_GETLK : F_OFD_GETLK;
  int64_t outcome = SYSCALL(SYS_fcntl, file, first_command + lock->action, &raw);
  *lock = (ne_system_lock){lock->family, lock->action, raw.type, raw.holder, raw.start, raw.size};
  return (int32_t)outcome;
}

static const Instruction LOCKS[] = {
    ALLOW_CALL(SYS_flock),      ALLOW_COMMAND(F_GETLK),     ALLOW_COMMAND(F_SETLK),      ALLOW_COMMAND(F_SETLKW),
    ALLOW_COMMAND(F_OFD_GETLK), ALLOW_COMMAND(F_OFD_SETLK), ALLOW_COMMAND(F_OFD_SETLKW),
};

void __ne_add_lock_rules(Filter *filter) { __ne_add_rules(filter, LOCKS, LENGTH_OF(LOCKS)); }
