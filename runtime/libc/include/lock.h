/* Locks for libc's own state, in place of musl's. Only a program that can start a thread links the functions. */
#ifndef LOCK_H
#define LOCK_H

#include <features.h>

/* Returns 0 if this thread has the lock already. While it has any, signals' handlers and cancellation wait. */
weak int __lock(volatile int *lock);
weak void __unlock(volatile int *lock);

#define LOCK(lock) ((void)(__lock && __lock(lock)))
#define UNLOCK(lock) (__lock ? __unlock(lock) : (void)0)

static inline void __unlock_if_taken(volatile int *const *taken) {
  if (*taken) __unlock(*taken);
}

/* Holds the lock to the end of the block. It may be nested. */
#define LOCKED(lock) \
  __attribute__((cleanup(__unlock_if_taken))) volatile int *const __taken = __lock && __lock(&lock) ? &lock : 0

#endif
