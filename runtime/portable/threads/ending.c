/* How a thread ends, which in a program with no other is how the program does. */
#include "portable/program/life.h"
#include "portable/threads/thread.h"

#pragma weak __ne_leave_thread

/* Only a program that has exceptions links these. */
__attribute__((weak)) void __ne_force_unwinding(void);
__attribute__((weak)) void __ne_stop_unwinding(void);

_Thread_local OsThread *__ne_this_thread;

static void exit_thread(uint64_t *result, ne_system_thread_function last, void *data) {
  if (__ne_stop_unwinding) __ne_stop_unwinding();
  /* As in glibc, the first thread's objects last until it calls exit. */
  while (__ne_this_thread && __ne_run_thread_destructor && __ne_run_thread_destructor()) {}
  if (last) last(data);
  if (__ne_leave_thread) __ne_leave_thread();
  __ne_exit(0);
}
ENTRY(ne_system_exit_thread, exit_thread);

static ne_core_bool unwind_thread(uint64_t *result, void (*after_main)(void)) {
  succeed(result);
  if (!__ne_force_unwinding) return false;
  if (after_main && !__ne_this_thread) __ne_after_main = after_main;
  if (after_main) __ne_force_unwinding();
  return true;
}
ENTRY(ne_system_unwind_thread, unwind_thread);

static void get_thread(uint64_t *result, ne_system_thread *out) {
  if (!require(result, out)) return;
  OsThread *thread = __ne_this_thread;
  *out = thread ? (ne_system_thread){thread, thread->stack, thread->stack_size} : (ne_system_thread){0};
  succeed(result);
}
ENTRY(ne_system_get_thread, get_thread);
