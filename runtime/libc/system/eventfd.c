/* eventfd(): a counter, by which a handler or a thread ends a poll. */
#include "readiness.h"

#include <string.h>
#include <sys/eventfd.h>

#include "syscall.h"

#define FULL (UINT64_MAX - 1)

/* False if it would have to wait. */
static bool change(struct open_file *file, uint64_t *amount, bool adds) {
  uint64_t count = __atomic_load_n(&file->counter, __ATOMIC_SEQ_CST);
  do {
    if (adds ? *amount > FULL - count : !count) return false;
    if (!adds) *amount = file->counts_singly ? 1 : count;
  } while (!__atomic_compare_exchange_n(&file->counter, &count, adds ? count + *amount : count - *amount, false,
                                        __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
  return true;
}

static long move(struct open_file *file, void *buffer, unsigned long size, bool is_writing) {
  uint64_t amount = 0;
  if (size < sizeof amount) return -EINVAL;
  if (is_writing) memcpy(&amount, buffer, sizeof amount);
  if (amount > FULL) return -EINVAL;
  for (struct wait wait = {.deadline = FOR_EVER, .may_restart = true}; !change(file, &amount, is_writing);) {
    long error = wait_for_change(file, &wait);
    if (error) return error;
  }
  note_use(file, POLLIN | POLLOUT);
  tell_of_pipe();
  if (!is_writing) memcpy(buffer, &amount, sizeof amount);
  return sizeof amount;
}

static int events_of(struct open_file *file) {
  uint64_t count = __atomic_load_n(&file->counter, __ATOMIC_SEQ_CST);
  return (count ? POLLIN : 0) | (count < FULL ? POLLOUT : 0);
}

static const struct file_calls CALLS = {move, .events = events_of};

weak int eventfd(unsigned count, int flags) {
  if (flags & ~(EFD_CLOEXEC | EFD_NONBLOCK | EFD_SEMAPHORE)) return __syscall_ret(-EINVAL);
  struct open_file *file = __new_file(KIND_COUNTER, O_RDWR | (flags & O_NONBLOCK), "");
  if (file) file->calls = &CALLS, file->counter = count, file->counts_singly = flags & EFD_SEMAPHORE;
  return __syscall_ret(file ? __add_descriptor(file, flags) : -ENOMEM);
}

weak int eventfd_read(int fd, eventfd_t *out) { return __syscall_ret(__do_read(fd, out, sizeof *out)) < 0 ? -1 : 0; }
weak int eventfd_write(int fd, eventfd_t amount) {
  return __syscall_ret(__do_write(fd, &amount, sizeof amount)) < 0 ? -1 : 0;
}
