/* Choosing what a signal does, and blocking it. Natively, that holds for one from outside too. */
#include "signals.h"

/* Those that users and other programs send. The rest keep their usual effect, such as that of Ctrl-Z or of a fault. */
#define FROM_OUTSIDE                                                                                                   \
  (BIT(SIGHUP) | BIT(SIGINT) | BIT(SIGQUIT) | BIT(SIGUSR1) | BIT(SIGUSR2) | BIT(SIGPIPE) | BIT(SIGALRM) |              \
   BIT(SIGTERM) | BIT(SIGCONT) | BIT(SIGWINCH))
/* glibc keeps these two for its threads. */
#define RESERVED (BIT(32) | BIT(33))

void __listen_for(unsigned long signals) {
  static unsigned long heard;
  __takes_signals = true;
  for (signals &= FROM_OUTSIDE & ~heard; signals; signals &= signals - 1) {
    int signal = __builtin_ctzl(signals) + 1;
    heard |= BIT(signal);
    uint64_t result;
    /* As after nohup. */
    if (ne_system_catch_signal(&result, signal, __on_interrupt)) __signals.actions[signal].sa_handler = SIG_IGN;
    if (result != NE_CORE_RESULT_SUCCESS || signal == SIGPIPE) continue;
    __signals.hears_from_outside = true;
    __doze = __doze_until_signal;
  }
}

int __sigaction(int signal, const struct sigaction *restrict action, struct sigaction *restrict old) {
  if (signal < 1 || signal >= _NSIG || (BIT(signal) & (RESERVED | (action ? UNSTOPPABLE : 0)))) return fail(EINVAL);
  /* A timer that ran out earlier meets the action that there was then. */
  __release_signals();
  __hold_signals();
  __listen_for(BIT(signal));
  struct sigaction previous = __signals.actions[signal];
  if (action) {
    __signals.actions[signal] = *action;
    *__signals.actions[signal].sa_mask.__bits &= ~UNSTOPPABLE;
    for (siginfo_t dropped; __is_ignored(signal) && __take_pending(BIT(signal), &dropped);) {}
  }
  if (old) *old = previous;
  __release_signals();
  return 0;
}
weak_alias(__sigaction, sigaction);

weak int pthread_sigmask(int how, const sigset_t *restrict set, sigset_t *restrict old) {
  unsigned long signals = set ? *set->__bits & ~RESERVED : 0;
  __hold_signals();
  if (how != SIG_UNBLOCK) __listen_for(signals);
  __release_signals();
  return -__do_sigprocmask(how, set ? &signals : 0, old ? old->__bits : 0);
}

static sighandler_t set_handler(int signal, sighandler_t handler, int flags) {
  struct sigaction old, action = {.sa_handler = handler, .sa_flags = flags};
  if (handler == SIG_ERR) return fail(EINVAL), SIG_ERR;
  if (!(flags & SA_NODEFER)) sigaddset(&action.sa_mask, signal);
  return __sigaction(signal, &action, &old) ? SIG_ERR : old.sa_handler;
}

static sigset_t interrupting;

weak sighandler_t signal(int signal, sighandler_t handler) {
  return set_handler(signal, handler, sigismember(&interrupting, signal) ? 0 : SA_RESTART);
}
weak_alias(signal, bsd_signal);

weak int siginterrupt(int signal, int interrupts) {
  struct sigaction action;
  if (__sigaction(signal, 0, &action)) return -1;
  (interrupts ? sigaddset : sigdelset)(&interrupting, signal);
  action.sa_flags = interrupts ? action.sa_flags & ~SA_RESTART : action.sa_flags | SA_RESTART;
  return __sigaction(signal, &action, 0);
}

/* What glibc's headers turn signal() into under -std=c11: the handler is used once. */
weak sighandler_t __sysv_signal(int signal, sighandler_t handler) {
  return set_handler(signal, handler, SA_RESETHAND | SA_NODEFER);
}
weak_alias(__sysv_signal, sysv_signal);
