/* Deadlines, and how a signal gets into a call. Both pointers are null until one can come at any time, or there is a
 * second thread. */
#pragma once

#include <features.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#include "descriptors.h"
#include "ne_socket/ne_socket.h"
#include "ne_system/ne_system.h"
#include "ne_time/ne_time.h"

#define FOR_EVER UINT64_MAX

/* One call's wait, which a signal's handler may cut short. */
struct wait {
  /* Standard input, or null. */
  ne_core_stream *input;
  uint64_t deadline;
  /* Whether it goes on after a handler with SA_RESTART. */
  bool may_restart;
  /* Whether it sleeps through what other threads do to pipes, and whether its caller acts on a cancellation itself. */
  bool ignores_pipes, puts_off_cancel;
  bool has_begun;
  unsigned handled_before;
  /* Sockets. If there are any, `input` is among them. */
  ne_socket_watch *watches;
  unsigned watch_count;
};

/* Waits for a while. Gives 1 at the deadline or with input, -EINTR after a handler, and otherwise 0. */
extern hidden long (*__doze)(struct wait *wait);

static inline long finish_waiting(struct wait wait) {
  long outcome;
  while (!(outcome = __doze(&wait))) {}
  return outcome < 0 ? outcome : 0;
}

/* Runs the handler of a timer that is due. Nothing else can on Wasm. */
extern hidden void (*__look_for_signals)(void);
static inline void look_for_signals(void) {
  if (__look_for_signals) __look_for_signals();
}

/* A point at which the thread acts on a cancellation. If this returns true, the call must fail at once. */
weak bool __act_on_cancel(bool is_writing);
static inline bool is_cancelled(void) { return __act_on_cancel && __act_on_cancel(false); }

/* Wakes the threads that may be waiting for a pipe, or for another file that only the program itself can change. */
weak void __tell_of_pipe(void);
static inline void tell_of_pipe(void) {
  if (__tell_of_pipe) __tell_of_pipe();
}

/* One thread may close a file in the middle of another's call. So the memory of the last file that each has looked up
 * is kept, until it looks up another. The first gives that file, and the second whichever can be freed now, or null. */
weak struct open_file *__use_file(struct open_file **entry);
weak struct open_file *__leave_to_user(struct open_file *closed);
hidden void __discard_file(struct open_file *closed);

hidden bool __is_still_open(const struct open_file *file, unsigned serial);
/* Whether another thread has closed the file, which had this serial number. If so, it must not be touched. */
static inline bool was_closed(const struct open_file *file, unsigned serial) {
  return __use_file && !__is_still_open(file, serial);
}

static inline uint64_t monotonic_time(void) { return ne_time_high_frequency_monotonic(0); }

/* Null until the program has a socket. */
extern hidden __typeof__(ne_socket_wait) __watch_sockets;

/* Waits for at most this long, and returns whether a stream ended the wait. */
static inline bool watch_streams(const struct wait *wait, uint64_t patience) {
  if (wait->watch_count) return __watch_sockets(0, wait->watches, wait->watch_count, patience);
  if (wait->input) return ne_system_wait_for_input(0, wait->input, patience);
  ne_system_sleep(0, patience);
  return false;
}

/* As __doze, whether or not a signal can come. */
static inline long wait_a_while(struct wait *wait) {
  if (__doze) return __doze(wait);
  uint64_t now = monotonic_time();
  return now >= wait->deadline || watch_streams(wait, wait->deadline == FOR_EVER ? FOR_EVER : wait->deadline - now);
}

/* Gives 0 if the call is to look again. */
static inline long wait_for_file(const struct open_file *file, struct wait *wait) {
  unsigned serial = file->serial;
  return wait_a_while(wait) < 0 ? -EINTR : was_closed(file, serial) ? -EBADF : 0;
}

/* For a file that only the program itself can change. */
static inline long wait_for_change(const struct open_file *file, struct wait *wait) {
  return file->flags & O_NONBLOCK ? -EAGAIN : !__doze ? -EDEADLK : wait_for_file(file, wait);
}

/* After a call that may have used up POLLIN or POLLOUT, or brought it about anew. */
static inline void note_use(struct open_file *file, int events) {
  int kept = (events & POLLIN ? 0 : POLLIN | POLLRDNORM | POLLPRI | POLLRDHUP) |
             (events & POLLOUT ? 0 : POLLOUT | POLLWRNORM);
  if (!(__atomic_load_n(&file->spent_events, __ATOMIC_SEQ_CST) & ~kept)) return;
  __atomic_and_fetch(&file->spent_events, kept, __ATOMIC_SEQ_CST);
  tell_of_pipe();
}

static inline bool is_valid_time(const struct timespec *time) {
  return time->tv_sec >= 0 && (unsigned long)time->tv_nsec < 1000000000;
}

/* At most about 146 years, so that a clock's reading can be added. */
static inline long nanoseconds_in(const struct timespec *time) {
  return time->tv_sec < INT64_MAX / 2 / 1000000000 ? time->tv_sec * 1000000000 + time->tv_nsec : INT64_MAX / 2;
}
