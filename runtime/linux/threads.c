/* The kernel's threads, and the rules that let a program make them and still no process. */
#include "cpu/assembly.h"
#include "linux/filter.h"

/* One address space, table of files, set of handlers and process id. The kernel also sets the thread's register for its
 * offset, and writes its id to a word, which it clears and wakes at the end. */
enum { THREAD_FLAGS = 0x3d0f00 };
enum { FUTEX_WAIT = 0, FUTEX_WAKE = 1, FUTEX_PRIVATE = 128 };

/* Below each stack, to stop one that overflows. */
#define GUARD_SIZE GRANULE
/* Above it, since a function such as syscall() reads arguments that its caller may not have passed. */
enum { HEADROOM = 512 };

/* The new thread does not return from it, but calls __ne_run_thread. */
int64_t __ne_clone(uint64_t flags, void *stack, volatile uint32_t *id, int64_t offset, OsThread *thread);
FUNCTION(__ne_clone, CLONE_CODE);

static int32_t process;

static volatile uint32_t *id_of(OsThread *thread) { return (volatile uint32_t *)&thread->handle; }

int32_t __ne_os_start_thread(OsThread *thread) {
  uint64_t size = GUARD_SIZE + thread->stack_size;
  uint8_t *region = __ne_os_map(size);
  if (!region) return -ENOMEM;
  thread->stack = region + GUARD_SIZE;
  int64_t outcome = SYSCALL(SYS_mprotect, region, GUARD_SIZE, PROT_NONE);
  uint8_t *top = region + size - HEADROOM;
  if (outcome == 0) outcome = __ne_clone(THREAD_FLAGS, top, id_of(thread), thread->offset, thread);
  if (outcome < 0) __ne_os_unmap(region, size);
  return outcome < 0 ? (int32_t)outcome : 0;
}

_Noreturn void __ne_os_exit_thread(void) {
  SYSCALL(SYS_exit, 0);
  __builtin_trap();
}

void __ne_os_reap_thread(OsThread *thread) {
  for (uint32_t id; (id = __atomic_load_n(id_of(thread), __ATOMIC_ACQUIRE));) {
    SYSCALL(SYS_futex, id_of(thread), FUTEX_WAIT, id);
  }
  __ne_os_unmap(thread->stack - GUARD_SIZE, GUARD_SIZE + thread->stack_size);
}

int32_t __ne_os_interrupt_thread(OsThread *thread, ne_system_interrupt callback) {
  __ne_os_catch_signal(THREAD_SIGNAL, callback);
  return (int32_t)SYSCALL(SYS_tgkill, process, thread ? (int32_t)*id_of(thread) : process, THREAD_SIGNAL);
}

int32_t __ne_os_wait(const volatile uint32_t *word, uint32_t expected, int64_t patience) {
  Timespec timeout = timespec_from((uint64_t)patience);
  return (int32_t)SYSCALL(SYS_futex, word, FUTEX_WAIT | FUTEX_PRIVATE, expected, patience == FOR_EVER ? NULL : &timeout);
}

int32_t __ne_os_wake(const volatile uint32_t *word, int32_t count) {
  return (int32_t)SYSCALL(SYS_futex, word, FUTEX_WAKE | FUTEX_PRIVATE, count);
}

void __ne_os_yield(void) { SYSCALL(SYS_sched_yield); }

static const Instruction THREADS[] = {
    ALLOW_CALL_IF(SYS_clone, IS(LOW_HALF(0), ALL_BITS, THREAD_FLAGS)),
    ALLOW_CALL(SYS_exit),
    ALLOW_CALL(SYS_sched_yield),
    ALLOW_CALL_IF(SYS_futex, IS(LOW_HALF(1), ~(uint32_t)(FUTEX_WAKE | FUTEX_PRIVATE), 0)),
    ALLOW_CALL_IF(SYS_mprotect, IS(LOW_HALF(2), ALL_BITS, PROT_NONE)),
};

/* Only that one signal, and only within the process, whose id takes the place of the 0. */
static Instruction interrupts[] = {
    ALLOW_CALL_IF(SYS_tgkill, IS(LOW_HALF(0), ALL_BITS, 0), IS(LOW_HALF(2), ALL_BITS, THREAD_SIGNAL)),
};
enum { PROCESS_TEST = 3 };

void __ne_add_thread_rules(Filter *filter) {
  interrupts[PROCESS_TEST].operand = (uint32_t)(process = (int32_t)SYSCALL(SYS_getpid));
  __ne_add_rules(filter, THREADS, LENGTH_OF(THREADS));
  __ne_add_rules(filter, interrupts, LENGTH_OF(interrupts));
}
