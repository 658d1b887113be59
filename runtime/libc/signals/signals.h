/* Masks, handlers and pending signals are libc's own, so that they behave alike on every target. Natively the system
 * can break in at any moment to say that a signal has come; on Wasm, timers are looked at during calls. */
#pragma once

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

#include "../threads/thread.h"
#include "system_calls.h"

#define BIT(signal) (1UL << ((signal) - 1))
#define UNSTOPPABLE (BIT(SIGKILL) | BIT(SIGSTOP))

/* What all threads share. Each has the rest in its struct thread. */
struct signals {
  struct sigaction actions[_NSIG];
  bool hears_from_outside;
  /* Set by timers.c and alternate_stack.c. The first sends what is due, and notes when the next is. */
  void (*send_due)(void);
  uint64_t next_due;
  void (*run_on_stack)(void (*function)(void *), void *argument);
};
extern hidden struct signals __signals;

/* Signal state is changed between these two calls, which also keep other threads out. The second runs the handlers of what is pending. */
hidden void __hold_signals(void);
hidden void __release_signals(void);

/* With no thread, it is for the process. */
hidden long __add_pending(struct thread *thread, int signal, int code, union sigval value);
/* Forgets those for a thread that is ending. */
hidden void __drop_pending(void);
/* Takes the one of these that is first in line. */
hidden bool __take_pending(unsigned long wanted, siginfo_t *out);
hidden bool __is_ignored(int signal);

/* For the system to call, with a signal from outside, or with 0 when a timer may be due or another thread has news. */
hidden void __on_interrupt(int32_t signal);

/* From now on, these signals come here when they are sent from outside, on a target that has such a thing. */
hidden void __listen_for(unsigned long signals);

/* What __doze points to, once a signal can come while the program waits. */
hidden long __doze_until_signal(struct wait *wait);

static inline int fail(int number) {
  errno = number;
  return -1;
}
