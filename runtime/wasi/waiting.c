/* Waiting for time to pass, or for a descriptor. */
#include "wasi/turns.h"

enum { EVENT_CLOCK, EVENT_READABLE, EVENT_WRITABLE };
enum { MILLISECOND = 1000000, NON_BLOCKING = 4 };

typedef struct {
  uint64_t user_data;
  uint64_t kind;
  /* A clock, or a descriptor. */
  uint64_t source;
  uint64_t timeout, precision, flags;
} Subscription;

typedef struct {
  uint64_t user_data;
  uint16_t error;
  uint8_t kind;
  uint64_t available;
  uint16_t flags;
} Event;

/* Returns how many events there were. */
static int32_t poll(const Subscription *subscriptions, Event *events, uint32_t count) {
  uint32_t happened;
  int32_t error = __ne_wasi_poll_oneoff(address_of(subscriptions), address_of(events), count, address_of(&happened));
  return error ? __ne_outcome(error) : (int32_t)happened;
}

/* Node counts in whole milliseconds and can wake early, so the clock has the last word. */
int32_t __ne_sleep_all(uint64_t nanoseconds) {
  uint64_t start, now;
  int32_t outcome = __ne_os_clock(CLOCK_MONOTONIC, &start);
  for (now = start; outcome >= 0 && now - start < nanoseconds;) {
    uint64_t left = nanoseconds - (now - start);
    Subscription timer = {
        .kind = EVENT_CLOCK, .source = CLOCK_MONOTONIC, .timeout = left < MILLISECOND ? MILLISECOND : left};
    Event event;
    outcome = poll(&timer, &event, 1);
    if (outcome >= 0 || outcome == -EINTR) outcome = __ne_os_clock(CLOCK_MONOTONIC, &now);
  }
  return outcome;
}

int32_t __ne_poll_file(int32_t file, int32_t writing, int64_t patience) {
  enum { HUNG_UP = 1, POLLIN = 1, POLLOUT = 4, POLLHUP = 16 };
  /* Node reports a timer that has run out without looking at the descriptor. */
  uint64_t timeout = patience > 0 && patience < 2 * MILLISECOND ? 2 * MILLISECOND : (uint64_t)patience;
  Subscription subscriptions[] = {
      {.kind = writing ? EVENT_WRITABLE : EVENT_READABLE, .source = (uint64_t)file},
      {.kind = EVENT_CLOCK, .source = CLOCK_MONOTONIC, .timeout = timeout},
  };
  Event events[2];
  int32_t count = poll(subscriptions, events, patience == FOR_EVER ? 1 : 2), ready = writing ? POLLOUT : POLLIN;
  /* Node cannot poll a regular file, which is always ready. A pause keeps any other cause from becoming a busy loop. */
  if (count < 0 && patience == FOR_EVER) __ne_sleep_all(MILLISECOND);
  if (count < 0) return ready;
  for (const Event *event = events; event < events + count; event++) {
    if (event->kind != EVENT_CLOCK) return ready | (!event->error && event->flags & HUNG_UP ? POLLHUP : 0);
  }
  /* With no time to look, let the transfer itself find out. */
  return !patience && !__ne_wasi_fd_fdstat_set_flags(file, NON_BLOCKING) ? ready : 0;
}

int32_t __ne_os_sleep(uint64_t nanoseconds) {
  return __ne_pass_time ? __ne_pass_time(nanoseconds), 0 : __ne_sleep_all(nanoseconds);
}

int32_t __ne_os_ready(int32_t file, int32_t writing, int64_t patience) {
  return (__ne_await_file ? __ne_await_file : __ne_poll_file)(file, writing, patience);
}
