/* Threads. A program may use any of this folder with one thread. Only create.c, with inner_locks.c, gives it
 * more. A function that is declared weak is null in a program that does not link its file. */
#pragma once

#include "../system/waiting.h"
#include "pthread_impl.h"
/* A macro of musl, which <unistd.h> declares as a function. */
#undef syscall

/* A thread sleeps on its word `wake`. Whoever has news for it adds to that, and a queue that lets it go sets a bit too. */
enum { RELEASED = 1, NEWS = 2 };

struct thread {
  /* First, since a pthread_t points to it. */
  struct pthread musl;
  /* These three change under the lock of the list of threads. */
  struct thread *next;
  ne_system_thread system;
  volatile bool is_running;

  void *(*start)(void *);
  /* The argument, and then the result. */
  void *value;
  _Atomic int state;
  char name[16];

  _Atomic unsigned wake;
  unsigned wake_seen;
  _Atomic bool is_polling, watches_pipes, is_being_interrupted;
  /* What it is in a queue for, or null. */
  const void *queued_for;
  struct thread *next_queued;
  volatile int locks_held;
  FILE *streams_held;
  struct open_file *_Atomic file_in_use, *closed_file;

  _Atomic bool is_cancelled;
  bool cancels_at_once, is_exiting;

  /* Signals. During sigsuspend(), `usual_mask` is the one that comes back after a handler. */
  unsigned long blocked, usual_mask;
  bool is_suspended, has_ended;
  volatile bool holds_signals, was_interrupted, broke_pipe;
  /* How many handlers have run, and how many of those had no SA_RESTART. */
  volatile unsigned handled, handled_without_restart;
};

enum { JOINABLE, DETACHED, ENDED };

extern hidden struct thread __main_thread;
/* False while a thread starts and ends, when `__self` is not its own. */
extern hidden _Thread_local volatile bool __takes_signals;
extern char __libc_single_threaded;

#define EXCHANGE(place, value) __c11_atomic_exchange(place, value, __ATOMIC_SEQ_CST)
#define REPLACE(place, expected, value) \
  __c11_atomic_compare_exchange_strong(place, expected, value, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)

/* Tells a thread, or with null all the others, to look for signals and cancellation at once. */
weak void __nudge(struct thread *thread);
/* Sleeps until there is news, and returns false. Before a wait for input it only says whether that may begin. */
weak bool __park(const struct wait *wait, bool is_for_input, uint64_t patience);
weak void __remove_thread(void);
hidden void __release_streams(void);

/* Runs the handlers of pthread_cleanup_push() and ends the thread. In a program with exceptions it returns instead, and
 * its callers in libc must too: the program's own code then unwinds. */
hidden void __exit_thread(void *result);
hidden _Noreturn void __finish_thread(void);
weak void __run_cleanup_handler(void);
weak void __destroy_specifics(void);
weak void __abandon_once(void);
/* These are there if the program can cancel a thread. */
weak bool __should_cancel(void);
weak void __cancel_at_once(void);

/* A moment by one of the two clocks, or null for none. It is only checked if there is a need to wait. */
struct limit {
  clockid_t clock;
  const struct timespec *time;
};
#define NO_LIMIT ((struct limit){0})
static inline struct limit real_time(const struct timespec *time) { return (struct limit){CLOCK_REALTIME, time}; }
/* Gives the monotonic clock's reading for it, or returns EINVAL. */
hidden int __deadline_of(struct limit limit, uint64_t *deadline);

/* Sleeps if the word holds `expected`, perhaps not for long. Returns 0, ETIMEDOUT or EINVAL. */
hidden int __wait_at(const _Atomic unsigned *word, unsigned expected, struct limit limit);
static inline int wake_at(const _Atomic unsigned *word, unsigned count) {
  return __libc_single_threaded ? 0 : ne_system_wake_at(0, (const uint32_t *)word, count);
}
hidden _Noreturn void __deadlock(void);

/* Waits that cancellation can end go through a queue, in which a thread stands for any address. It joins, looks once
 * more at what it waits for, and then waits or leaves. Leaving says whether it had been released. */
hidden void __join_queue(const void *key);
hidden bool __leave_queue(void);
/* Returns 0, ETIMEDOUT, ECANCELED if the caller must now act on that, or EINTR if the wait is interruptible. */
hidden int __wait_in_queue(uint64_t deadline, bool is_interruptible);
hidden void __release_queue(const void *key, int count);
