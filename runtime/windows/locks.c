/* Advisory locks, from those of Windows, which differ in two ways. They stop reads and writes, so ours are taken far past
 * the end of any file. And they cannot be split or changed, so a change lets go of the old ones and takes new ones, while
 * it holds one further byte that keeps out all other changes. */
#include "windows/files.h"

KERNEL32(Bool, LockFileEx, Handle file, uint32_t flags, uint32_t reserved, uint32_t size_low, uint32_t size_high,
         Overlapped *at);
KERNEL32(Bool, UnlockFileEx, Handle file, uint32_t reserved, uint32_t size_low, uint32_t size_high, Overlapped *at);

/* Counted from FAR. */
#define FAR ((uint64_t)1 << 62)
#define RANGES_END (FAR - 4)
#define WHOLE_FILE_BYTE (FAR - 3)
#define CHANGE_BYTE (FAR - 2)

typedef struct {
  uint64_t device, inode, start, end;
  int32_t file;
  bool is_of_process, is_exclusive;
} Range;

enum { MOST_RANGES = 4096, AT_ONCE = 1, EXCLUSIVE = 2 };
static Range held[MOST_RANGES];
static uint32_t count;
static Lock table;

static bool take(const Range *range, uint32_t flags) {
  uint64_t size = range->end - range->start;
  return LockFileEx(handle_of(range->file), flags | (range->is_exclusive ? EXCLUSIVE : 0), 0, (uint32_t)size, size >> 32,
                    &(Overlapped){.offset = FAR + range->start});
}

static void drop(const Range *range) {
  uint64_t size = range->end - range->start;
  UnlockFileEx(handle_of(range->file), 0, (uint32_t)size, size >> 32, &(Overlapped){.offset = FAR + range->start});
}

static bool have_one_owner(const Range *a, const Range *b) {
  return a->is_of_process == b->is_of_process &&
         (a->is_of_process ? a->device == b->device && a->inode == b->inode : a->file == b->file);
}

static bool is_replaced_by(const Range *old, const Range *wanted) {
  return have_one_owner(old, wanted) && old->start < wanted->end && wanted->start < old->end;
}

static void keep(Range range, uint64_t start, uint64_t end) {
  range.start = start, range.end = end;
  if (start < end && take(&range, AT_ONCE)) held[count++] = range;
}

/* Windows does not say whose lock is in the way, nor how far it reaches. */
static void describe_obstacle(Range wanted, ne_system_lock *lock) {
  wanted.is_exclusive = false;
  bool is_shared = take(&wanted, AT_ONCE);
  if (is_shared) drop(&wanted);
  lock->type = is_shared ? ne_system_lock_type_shared : ne_system_lock_type_exclusive;
  lock->holder = -1;
}

static int32_t change(const Range *wanted, ne_system_lock *lock) {
  if (count + 3 > MOST_RANGES) return -ENOLCK;
  for (uint32_t i = 0; i < count; i++) {
    if (is_replaced_by(&held[i], wanted)) drop(&held[i]);
  }
  bool unlocks = lock->type == ne_system_lock_type_none, is_test = lock->action == ne_system_lock_action_test;
  int32_t outcome = outcome_of(unlocks || take(wanted, AT_ONCE));
  if (is_test && outcome == 0) drop(wanted), lock->type = ne_system_lock_type_none;
  if (is_test && outcome == -EAGAIN) describe_obstacle(*wanted, lock);
  for (uint32_t i = count; i--;) {
    Range old = held[i];
    if (!is_replaced_by(&old, wanted)) continue;
    held[i] = held[--count];
    if (is_test || outcome < 0) {
      keep(old, old.start, old.end);
    } else {
      keep(old, old.start, wanted->start);
      keep(old, wanted->end, old.end);
    }
  }
  if (outcome == 0 && !is_test && !unlocks) held[count++] = *wanted;
  return is_test && outcome == -EAGAIN ? 0 : outcome;
}

static int32_t identify(int32_t file, Range *range) {
  ne_system_status status;
  int32_t outcome = __ne_os_file_status(file, &status);
  *range = (Range){status.device, status.inode, .file = file, .is_of_process = true};
  return outcome;
}

static void drop_with(int32_t file) {
  Range closed;
  if (!count || identify(file, &closed) < 0) return;
  __ne_hold(&table);
  for (uint32_t i = count; i--;) {
    if (held[i].file != file && !have_one_owner(&held[i], &closed)) continue;
    drop(&held[i]);
    held[i] = held[--count];
  }
  __ne_let_go(&table);
}

int32_t __ne_os_lock(int32_t file, ne_system_lock *lock) {
  Range wanted, turn = {.start = CHANGE_BYTE, .end = CHANGE_BYTE + 1, .file = file, .is_exclusive = true};
  if (__ne_kind_of(file) != KIND_DISK || identify(file, &wanted) < 0) return -ENOLCK;
  bool is_whole = lock->family == ne_system_lock_family_whole_file;
  wanted.start = is_whole ? WHOLE_FILE_BYTE : lock->start < RANGES_END ? lock->start : RANGES_END - 1;
  uint64_t end = lock->start + lock->size;
  wanted.end = is_whole ? WHOLE_FILE_BYTE + 1 : lock->size && end < RANGES_END ? end : RANGES_END;
  wanted.is_of_process = lock->family == ne_system_lock_family_process;
  wanted.is_exclusive = lock->type == ne_system_lock_type_exclusive;
  __ne_before_closing = drop_with;
  for (;; __ne_pause(5 * MILLISECOND)) {
    __ne_hold(&table);
    int32_t outcome = take(&turn, 0) ? change(&wanted, lock) : -ENOLCK;
    drop(&turn);
    __ne_let_go(&table);
    if (outcome != -EAGAIN || lock->action != ne_system_lock_action_wait) return outcome;
    /* As on Linux, flock() gives up its old lock before it waits, or two that both wanted more would wait for ever. */
    ne_system_lock none = {lock->family, ne_system_lock_action_try, ne_system_lock_type_none};
    if (is_whole) __ne_os_lock(file, &none);
  }
}
