/* alarm() and setitimer(). The clocks say when a timer has run out: the system's own only makes the program look. */
#include "signals.h"

#include <sys/time.h>
#include <unistd.h>

#define MICROSECONDS 1000000
#define MILLISECOND 1000000

/* In nanoseconds, by the timer's own clock. One with no deadline is stopped. */
static struct timer {
  uint64_t deadline, interval;
} timers[ITIMER_PROF + 1];

static uint64_t clock_of(int which) { return which == ITIMER_REAL ? monotonic_time() : ne_system_cpu_time(0); }

static void look_at_timers(void) {
  static const int SIGNALS[] = {[ITIMER_REAL] = SIGALRM, [ITIMER_VIRTUAL] = SIGVTALRM, [ITIMER_PROF] = SIGPROF};
  uint64_t soonest = 0;
  for (int which = 0; which <= ITIMER_PROF; which++) {
    struct timer *timer = &timers[which];
    uint64_t now = timer->deadline ? clock_of(which) : 0;
    if (timer->deadline && timer->deadline <= now) {
      __add_pending(0, SIGNALS[which], SI_KERNEL, (union sigval){0});
      timer->deadline = timer->interval ? now + timer->interval - (now - timer->deadline) % timer->interval : 0;
    }
    if (!timer->deadline) continue;
    /* Processor time passes no faster than real time, and not at all during a wait. */
    uint64_t left = timer->deadline - now + (which == ITIMER_REAL ? 0 : MILLISECOND);
    if (!soonest || left < soonest) soonest = left;
  }
  __signals.next_due = soonest ? monotonic_time() + soonest : 0;
  ne_system_interrupt_after(0, soonest, __on_interrupt);
}

static void send_due(void) {
  if (__signals.next_due && __signals.next_due <= monotonic_time()) look_at_timers();
}

static struct timeval to_timeval(uint64_t nanoseconds) {
  return (struct timeval){nanoseconds / 1000 / MICROSECONDS, nanoseconds / 1000 % MICROSECONDS};
}

static bool from_timeval(struct timeval time, uint64_t *out) {
  if (time.tv_sec < 0 || (unsigned long)time.tv_usec >= MICROSECONDS) return false;
  *out = nanoseconds_in(&(struct timespec){time.tv_sec, time.tv_usec * 1000});
  return true;
}

weak int getitimer(int which, struct itimerval *out) {
  if (which < 0 || which > ITIMER_PROF) return fail(EINVAL);
  __release_signals();
  __hold_signals();
  struct timer timer = timers[which];
  int64_t left = timer.deadline - clock_of(which);
  *out = (struct itimerval){to_timeval(timer.interval), to_timeval(!timer.deadline ? 0 : left < 1000 ? 1000 : left)};
  __release_signals();
  return 0;
}

weak int setitimer(int which, const struct itimerval *restrict wanted, struct itimerval *restrict old) {
  uint64_t first = 0, interval = 0;
  if (wanted && !(from_timeval(wanted->it_value, &first) && from_timeval(wanted->it_interval, &interval)))
    return fail(EINVAL);
  if (getitimer(which, old ? old : &(struct itimerval){0})) return -1;
  __hold_signals();
  __listen_for(BIT(SIGALRM));
  timers[which] = first ? (struct timer){clock_of(which) + first, interval} : (struct timer){0};
  __signals.send_due = send_due;
  __doze = __doze_until_signal;
  __look_for_signals = __release_signals;
  look_at_timers();
  /* A thread that is asleep does not know when to wake for it. */
  if (__nudge) __nudge(0);
  __release_signals();
  return 0;
}

/* What was left is rounded to the nearest second, but never to none. */
weak unsigned alarm(unsigned seconds) {
  struct itimerval old;
  setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &old);
  struct timeval left = old.it_value;
  return left.tv_sec + (left.tv_sec ? left.tv_usec >= MICROSECONDS / 2 : left.tv_usec != 0);
}

weak unsigned ualarm(unsigned first, unsigned interval) {
  struct itimerval old;
  if (setitimer(ITIMER_REAL, &(struct itimerval){{0, interval}, {0, first}}, &old)) return -1;
  return old.it_value.tv_sec * MICROSECONDS + old.it_value.tv_usec;
}
