/* Pending signals, and their delivery in the order that Linux has. */
#include "signals.h"

#include <stdlib.h>
#include <string.h>

#include "lock.h"

/* Nobody could continue a stopped program, so the signals that stop one are ignored too. */
#define HARMLESS                                                                                                       \
  (BIT(SIGCHLD) | BIT(SIGCONT) | BIT(SIGURG) | BIT(SIGWINCH) | BIT(SIGSTOP) | BIT(SIGTSTP) | BIT(SIGTTIN) |        \
   BIT(SIGTTOU))
#define FAULTS (BIT(SIGSEGV) | BIT(SIGBUS) | BIT(SIGILL) | BIT(SIGTRAP) | BIT(SIGFPE) | BIT(SIGSYS))

/* Real-time signals queue up. Each of the others is pending at most once for each thread and once for the process. */
enum { FIRST_REAL_TIME = 32, MOST_QUEUED = 1024 };

struct signals __signals;

static struct pending {
  struct thread *thread;
  int signal, code;
  union sigval value;
} queue[2 * MOST_QUEUED];
static volatile int queued, lock;

/* From outside, and not yet in the queue. */
static _Atomic unsigned long arrived;

/* Calls, and not inlined, so that neither the optimiser nor a back end moves anything across them. */
__attribute__((noinline)) static void set_held(bool held) {
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  if (!held && __self->holds_signals) UNLOCK(&lock);
  __self->holds_signals = held;
  if (held) LOCK(&lock);
}

void __hold_signals(void) { set_held(true); }

void __on_interrupt(int32_t signal) {
  /* That one is for the thread whose write failed. */
  if (signal && signal != SIGPIPE) arrived |= BIT(signal);
  if (!__takes_signals) return;
  if (signal == SIGPIPE) __self->broke_pipe = true;
  __self->was_interrupted = true;
  /* The system takes up a wait again after this call, and must find that it is over. */
  __self->wake += NEWS;
  if (!__self->holds_signals && !__self->locks_held) __release_signals();
}

bool __is_ignored(int signal) {
  void (*handler)(int) = __signals.actions[signal].sa_handler;
  return handler == SIG_IGN || (handler == SIG_DFL && (BIT(signal) & HARMLESS));
}

static int rank(const struct pending *one) {
  return !one->thread << 8 | !(BIT(one->signal) & FAULTS) << 7 | one->signal;
}

/* As in Linux, a signal for the process goes to its first thread, unless that blocks it or has ended. */
static bool is_mine(const struct pending *one) {
  if (one->thread) return one->thread == __self;
  return __self == &__main_thread || __main_thread.blocked & BIT(one->signal);
}

long __add_pending(struct thread *thread, int signal, int code, union sigval value) {
  struct pending added = {thread, signal, code, value};
  for (int i = 0; signal < FIRST_REAL_TIME && i < queued; i++)
    if (queue[i].signal == signal && queue[i].thread == thread) return 0;
  if (queued >= (signal < FIRST_REAL_TIME ? 2 : 1) * MOST_QUEUED) return -EAGAIN;
  queue[queued++] = added;
  if (__nudge && (!is_mine(&added) || __self->blocked & BIT(signal))) __nudge(thread);
  return 0;
}

void __drop_pending(void) {
  int kept = 0;
  for (int i = 0; i < queued; i++)
    if (queue[i].thread != __self) queue[kept++] = queue[i];
  queued = kept;
}

bool __take_pending(unsigned long wanted, siginfo_t *out) {
  struct pending *first = 0;
  for (struct pending *one = queue; one < queue + queued; one++)
    if ((BIT(one->signal) & wanted) && is_mine(one) && (!first || rank(one) < rank(first))) first = one;
  if (!first) return false;
  *out = (siginfo_t){.si_signo = first->signal, .si_code = first->code};
  if (first->code != SI_KERNEL) out->si_pid = __PROCESS_ID, out->si_uid = __USER_ID, out->si_value = first->value;
  memmove(first, first + 1, (queue + --queued - first) * sizeof *first);
  return true;
}

struct call {
  struct sigaction action;
  siginfo_t info;
  ucontext_t context;
};

static void call_handler(void *argument) {
  struct call *call = argument;
  /* Whatever else is pending, and still not blocked, interrupts this handler before it has begun. */
  __release_signals();
  if (call->action.sa_flags & SA_SIGINFO) call->action.sa_sigaction(call->info.si_signo, &call->info, &call->context);
  else call->action.sa_handler(call->info.si_signo);
  __hold_signals();
}

static void deliver(const siginfo_t *info) {
  int signal = info->si_signo;
  if (__is_ignored(signal)) return;
  struct call call = {__signals.actions[signal], *info};
  if (call.action.sa_handler == SIG_DFL) {
    if (signal == SIGABRT) ne_system_abort(0);
    _Exit(128 + signal);
  }
  int flags = call.action.sa_flags;
  if (flags & SA_RESETHAND) __signals.actions[signal].sa_handler = SIG_DFL;
  __self->handled++;
  if (!(flags & SA_RESTART)) __self->handled_without_restart++;

  unsigned long *mask_after = call.context.uc_sigmask.__bits;
  *mask_after = __self->is_suspended ? __self->usual_mask : __self->blocked;
  __self->is_suspended = false;
  __self->blocked |= *call.action.sa_mask.__bits | (flags & SA_NODEFER ? 0 : BIT(signal));
  if ((flags & SA_ONSTACK) && __signals.run_on_stack) __signals.run_on_stack(call_handler, &call);
  else call_handler(&call);
  __self->blocked = *mask_after & ~UNSTOPPABLE;
}

static void collect(void) {
  __self->was_interrupted = false;
  if (__self->broke_pipe) __self->broke_pipe = false, __add_pending(__self, SIGPIPE, SI_USER, (union sigval){0});
  for (unsigned long signals = arrived ? __c11_atomic_exchange(&arrived, 0, __ATOMIC_SEQ_CST) : 0; signals; signals &= signals - 1)
    __add_pending(0, __builtin_ctzl(signals) + 1, SI_USER, (union sigval){0});
  if (__signals.send_due) __signals.send_due();
}

void __release_signals(void) {
  if (!arrived && !queued && !__signals.next_due && !__self->holds_signals && !__self->was_interrupted) return;
  do {
    set_held(true);
    collect();
    for (siginfo_t info; __take_pending(~__self->blocked, &info);) deliver(&info);
    set_held(false);
  } while (__self->was_interrupted);
}

static long send(int process, struct thread *thread, int signal, int code, union sigval value) {
  if (signal < 0 || signal >= _NSIG) return -EINVAL;
  if (process != 0 && process != __PROCESS_ID && process != -__PROCESS_ID) return -ESRCH;
  __hold_signals();
  long error = signal && !(thread && thread->has_ended) ? __add_pending(thread, signal, code, value) : 0;
  __release_signals();
  return error;
}

long __do_kill(int process, int signal) { return send(process, 0, signal, SI_USER, (union sigval){0}); }

weak int raise(int signal) {
  long error = send(0, __self, signal, SI_TKILL, (union sigval){0});
  return error ? fail(-error) : 0;
}

weak int sigqueue(pid_t process, int signal, union sigval value) {
  long error = send(process, 0, signal, SI_QUEUE, value);
  return error ? fail(-error) : 0;
}

weak int pthread_kill(pthread_t thread, int signal) {
  return -send(0, (struct thread *)thread, signal, SI_TKILL, (union sigval){0});
}

weak int pthread_sigqueue(pthread_t thread, int signal, union sigval value) {
  return -send(0, (struct thread *)thread, signal, SI_QUEUE, value);
}

hidden void __run_abort_handler(void) {
  __do_sigprocmask(SIG_UNBLOCK, &(unsigned long){BIT(SIGABRT)}, 0);
  send(0, __self, SIGABRT, SI_TKILL, (union sigval){0});
}

long __do_sigprocmask(int how, const unsigned long *set, unsigned long *old) {
  if (set && how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK) return -EINVAL;
  /* A timer that ran out earlier meets the mask that there was then. */
  __release_signals();
  __hold_signals();
  unsigned long mask = __self->blocked;
  if (set) __self->blocked = (how == SIG_BLOCK ? mask | *set : how == SIG_UNBLOCK ? mask & ~*set : *set) & ~UNSTOPPABLE;
  if (old) *old = mask;
  __release_signals();
  return 0;
}

long __do_sigpending(unsigned long *out) {
  __release_signals();
  __hold_signals();
  *out = 0;
  for (int i = 0; i < queued; i++)
    if (!queue[i].thread || queue[i].thread == __self) *out |= BIT(queue[i].signal);
  __release_signals();
  return 0;
}

/* The runtime's hook, for sigsetjmp(). A program that links none of this file has no mask to keep. */
void __ne_libc_swap_mask(const unsigned long *set, unsigned long *old) { __do_sigprocmask(SIG_SETMASK, set, old); }
