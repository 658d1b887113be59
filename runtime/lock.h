/* Locks for the runtime's own state. Only a program that can start a thread links the two functions behind them. */
#pragma once

#include <stdint.h>

/* Zero when it is free. */
typedef uint32_t Lock;

__attribute__((weak)) void __ne_lock(Lock *word);
__attribute__((weak)) void __ne_unlock(Lock *word);

static inline Lock *take_lock(Lock *word) {
  if (__ne_lock) __ne_lock(word);
  return word;
}

static inline void give_lock(Lock *word) {
  if (__ne_lock) __ne_unlock(word);
}

static inline void give_held_lock(Lock *const *held) { give_lock(*held); }

/* Holds the lock to the end of the block. */
#define LOCKED(word) __attribute__((cleanup(give_held_lock))) Lock *const held_lock = take_lock(&word)

/* glibc's name for it, by which std::shared_ptr counts without atomics. It holds until a second thread is started. */
extern char __libc_single_threaded;
