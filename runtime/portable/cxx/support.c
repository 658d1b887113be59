/* Guards for static locals, and the calls that C++ makes when it cannot go on. */
#include "lock.h"
#include "portable/entry.h"
#include "program.h"

/* Compiled code tests the first byte. The rest is ours. */
typedef struct {
  uint8_t done, running;
  Lock lock;
} Guard;

OVERRIDABLE int __cxa_guard_acquire(Guard *guard) {
  if (__libc_single_threaded && guard->running) __ne_fatal("a static variable's initialiser needs that same variable");
  take_lock(&guard->lock);
  if (!guard->done) return guard->running = true;
  give_lock(&guard->lock);
  return false;
}

OVERRIDABLE void __cxa_guard_abort(Guard *guard) {
  guard->running = false;
  give_lock(&guard->lock);
}

OVERRIDABLE void __cxa_guard_release(Guard *guard) {
  __atomic_store_n(&guard->done, true, __ATOMIC_RELEASE);
  guard->running = false;
  give_lock(&guard->lock);
}

#define FATAL(name, label, message) \
  void name(void) __asm__(label);   \
  OVERRIDABLE void name(void) { __ne_fatal(message); }

FATAL(pure_virtual, "__cxa_pure_virtual", "a pure virtual function was called")
FATAL(deleted_virtual, "__cxa_deleted_virtual", "a deleted virtual function was called")
FATAL(terminate, "_ZSt9terminatev", "std::terminate was called")
/* This would throw, and nothing could catch it. */
FATAL(bad_array_length, "__cxa_throw_bad_array_new_length", "new[] was given a bad length")

OVERRIDABLE const char nothrow __asm__("_ZSt7nothrow") = 0;
