/* Waiting until a signal comes. */
#include "signals.h"

/* One from outside may come just before a wait begins. Its handler runs at once, and the wait ends within this time. */
#define LONGEST_DOZE 50000000

/* Waits for input, the deadline or the next timer, and returns whether it was for one of the first two. */
static bool doze(const struct wait *wait) {
  uint64_t until = wait->deadline, now = until == FOR_EVER && !__signals.next_due ? 0 : monotonic_time();
  if (now >= until) return true;
  if (__signals.next_due && __signals.next_due < until) until = __signals.next_due;
  uint64_t patience = until > now ? until - now : 0;
  if (__park && !__park(wait, wait->input || wait->watch_count, patience)) return false;
  uint64_t longest = __park || __signals.hears_from_outside ? LONGEST_DOZE : INT64_MAX / 2;
  if (patience > longest) patience = longest;
  return watch_streams(wait, patience);
}

long __doze_until_signal(struct wait *wait) {
  volatile unsigned *handled = wait->may_restart ? &__self->handled_without_restart : &__self->handled;
  if (!wait->puts_off_cancel && is_cancelled()) return -EINTR;
  if (!wait->has_begun) {
    /* What was due before the call does not interrupt it. The caller looks again at what that may have changed. */
    __release_signals();
    wait->has_begun = true, wait->handled_before = *handled;
    return 0;
  }
  if (*handled == wait->handled_before && doze(wait)) return 1;
  __release_signals();
  return *handled == wait->handled_before ? 0 : -EINTR;
}

weak int pause(void) {
  for (struct wait wait = {.deadline = FOR_EVER}; !__doze_until_signal(&wait);) {}
  return fail(EINTR);
}

weak int sigsuspend(const sigset_t *mask) {
  __release_signals();
  __hold_signals();
  __listen_for(*mask->__bits);
  unsigned before = __self->handled;
  __self->usual_mask = __self->blocked;
  __self->is_suspended = true;
  __self->blocked = *mask->__bits & ~UNSTOPPABLE;
  for (__release_signals(); __self->handled == before; __release_signals()) {
    if (is_cancelled()) break;
    doze(&(struct wait){.deadline = FOR_EVER});
  }
  return fail(EINTR);
}

weak int sigtimedwait(const sigset_t *restrict set, siginfo_t *restrict out, const struct timespec *restrict timeout) {
  if (timeout && !is_valid_time(timeout)) return fail(EINVAL);
  uint64_t deadline = timeout ? monotonic_time() + nanoseconds_in(timeout) : FOR_EVER;
  unsigned long mask, wanted = *set->__bits & ~UNSTOPPABLE;
  __do_sigprocmask(SIG_BLOCK, &wanted, &mask);
  siginfo_t info;
  int error = 0;
  for (unsigned before = __self->handled; !error; __release_signals()) {
    __hold_signals();
    __listen_for(wanted);
    if (__take_pending(wanted, &info)) break;
    __release_signals();
    if (__self->handled != before) error = EINTR;
    else if (is_cancelled()) error = ECANCELED;
    else if (doze(&(struct wait){.deadline = deadline})) error = EAGAIN;
  }
  __do_sigprocmask(SIG_SETMASK, &mask, 0);
  if (error) return fail(error);
  /* glibc hides here that raise() sends to a thread. */
  if (info.si_code == SI_TKILL) info.si_code = SI_USER;
  if (out) *out = info;
  return info.si_signo;
}

weak int sigwait(const sigset_t *restrict set, int *restrict out) {
  while ((*out = sigtimedwait(set, 0, 0)) < 0 && errno == EINTR) {}
  return *out < 0 ? errno : 0;
}
