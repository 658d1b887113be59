/* The same support under the names of the Microsoft C++ ABI. */
#include "lock.h"
#include "portable/entry.h"
#include "program.h"

#pragma weak __ne_os_yield

/* A guard is 0 at first and -1 while its initialiser runs. Afterwards compiled code skips it if it is no more than the
 * thread's epoch. That test orders nothing, so with threads it never passes, and each use comes here. */
enum { RUNNING = -1, DONE_ALONE = INT32_MIN, DONE };
OVERRIDABLE _Thread_local int _Init_thread_epoch = DONE_ALONE;

OVERRIDABLE void _Init_thread_header(int *guard) {
  for (int found = 0; !__atomic_compare_exchange_n(guard, &found, RUNNING, false, __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE) &&
                      found == RUNNING;
       found = 0) {
    if (__libc_single_threaded) __ne_fatal("a static variable's initialiser needs that same variable");
    __ne_os_yield();
  }
}

OVERRIDABLE void _Init_thread_footer(int *guard) {
  __atomic_store_n(guard, __libc_single_threaded ? DONE_ALONE : DONE, __ATOMIC_RELEASE);
}

OVERRIDABLE void _Init_thread_abort(int *guard) { __atomic_store_n(guard, 0, __ATOMIC_RELEASE); }

OVERRIDABLE void _purecall(void) { __ne_fatal("a pure virtual function was called"); }

void terminate(void) __asm__("?terminate@@YAXXZ");
OVERRIDABLE void terminate(void) { __ne_fatal("std::terminate was called"); }
OVERRIDABLE void __std_terminate(void) { terminate(); }

OVERRIDABLE const char nothrow __asm__("?nothrow@std@@3Unothrow_t@1@B") = 0;

/* Type descriptors point here. Nothing calls through it. */
OVERRIDABLE void *const type_info_vftable[1] __asm__("??_7type_info@@6B@") = {NULL};
