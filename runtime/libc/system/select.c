/* As on Linux, select() leaves in its timeout what is left of it. Loops that retry after a signal count on that. */
#include <sys/select.h>
#include <time.h>

#include "readiness.h"
#include "syscall.h"

int select(int count, fd_set *restrict reading, fd_set *restrict writing, fd_set *restrict failing,
           struct timeval *restrict timeout) {
  if (!timeout) return __syscall_ret(__do_pselect(count, reading, writing, failing, 0, 0));
  if (timeout->tv_sec < 0 || timeout->tv_usec < 0) return __syscall_ret(-EINVAL);
  struct timespec patience = {timeout->tv_sec, timeout->tv_usec % 1000000 * 1000};
  if (patience.tv_sec <= INT_MAX) patience.tv_sec += timeout->tv_usec / 1000000;
  uint64_t start = monotonic_time();
  long ready = __do_pselect(count, reading, writing, failing, &patience, 0);
  uint64_t spent = monotonic_time() - start;
  long seconds = patience.tv_sec - spent / 1000000000, nanoseconds = patience.tv_nsec - spent % 1000000000;
  if (nanoseconds < 0) seconds--, nanoseconds += 1000000000;
  *timeout = seconds < 0 ? (struct timeval){0} : (struct timeval){seconds, nanoseconds / 1000};
  return __syscall_ret(ready);
}
