/* Waiting at an address, as locks do. Signals and cancellation do not end such a wait. */
#include <stdlib.h>

#include "../signals/signals.h"

#pragma weak __signals

/* Natively the program would hang; saying why is more use. */
_Noreturn void __deadlock(void) {
  static const char message[] = "libc: deadlock: the program's only thread waits for another\n";
  __do_write(2, message, sizeof message - 1);
  abort();
}

int __deadline_of(struct limit limit, uint64_t *deadline) {
  *deadline = FOR_EVER;
  if (!limit.time) return 0;
  if ((limit.clock != CLOCK_REALTIME && limit.clock != CLOCK_MONOTONIC) || (unsigned long)limit.time->tv_nsec >= 1000000000)
    return EINVAL;
  long moment = limit.time->tv_sec < 0 ? 0 : nanoseconds_in(limit.time);
  long left = moment - (long)(limit.clock == CLOCK_REALTIME ? ne_time_system(0) : monotonic_time());
  *deadline = left > 0 ? monotonic_time() + left : 0;
  return 0;
}

int __wait_at(const _Atomic unsigned *word, unsigned expected, struct limit limit) {
  /* On Wasm nothing else would run a timer's handler. But the wait may be for a lock of libc's, such as the signals'. */
  uint64_t alarm = &__signals && !__self->locks_held ? __signals.next_due : 0;
  if (!limit.time && !alarm && __libc_single_threaded) __deadlock();
  uint64_t deadline, now = limit.time || alarm ? monotonic_time() : 0;
  if (__deadline_of(limit, &deadline)) return EINVAL;
  if (deadline <= now) return ETIMEDOUT;
  uint64_t until = alarm && alarm < deadline ? alarm : deadline;
  bool is_woken = ne_system_wait_at(0, (const uint32_t *)word, expected, until > now ? until - now : 0);
  if (!__self->locks_held) look_for_signals();
  return is_woken || until != deadline ? 0 : ETIMEDOUT;
}

/* Rust's std and C++'s futures and atomics wait by this system call. */
long __do_futex(const unsigned *address, int operation, unsigned value, const struct timespec *time) {
  enum { WAIT_UNTIL = 9, WAKE_SOME = 10 };
  const _Atomic unsigned *word = (const _Atomic unsigned *)address;
  int command = operation & ~(FUTEX_PRIVATE | FUTEX_CLOCK_REALTIME);
  if (command == FUTEX_WAKE || command == WAKE_SOME) return wake_at(word, value);
  if (command != FUTEX_WAIT && command != WAIT_UNTIL) return -ENOSYS;
  if (time && !is_valid_time(time)) return -EINVAL;
  if (*word != value) return -EAGAIN;
  if (command == FUTEX_WAIT && time) return ne_system_wait_at(0, address, value, nanoseconds_in(time)) ? 0 : -ETIMEDOUT;
  return -__wait_at(word, value, (struct limit){operation & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC, time});
}

long __do_sched_yield(void) {
  ne_system_yield(0);
  look_for_signals();
  return 0;
}
