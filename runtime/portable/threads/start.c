/* Starting a thread, and clearing up after one. Linking this file is what gives a program locks and a shared heap. */
#include "portable/heap/heap.h"
#include "portable/program/life.h"
#include "portable/threads/thread.h"

typedef struct Thread {
  OsThread os;
  ne_system_thread_function run;
  void *data, *variables, *heap_cache;
} Thread;

/* A call on a path needs more stack here than in glibc. */
enum { SPARE_STACK = 65536 };

static uint32_t living = 1;
/* A thread cannot free its own stack, so the next one to end does. */
static Thread *last_ended;

enum { FREE, HELD, WAITED_FOR };
/* These locks are held so briefly that it pays to look again before sleeping. */
enum { SPINS = 200 };

void __ne_lock(Lock *word) {
#pragma clang loop unroll(disable)
  for (int spin = 0; spin < SPINS; spin++) {
    Lock found = __atomic_load_n(word, __ATOMIC_RELAXED);
    if (found == FREE && __atomic_compare_exchange_n(word, &found, HELD, false, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)) {
      return;
    }
  }
  while (__atomic_exchange_n(word, WAITED_FOR, __ATOMIC_ACQUIRE) != FREE) __ne_os_wait(word, WAITED_FOR, FOR_EVER);
}

void __ne_unlock(Lock *word) {
  if (__atomic_exchange_n(word, FREE, __ATOMIC_RELEASE) == WAITED_FOR) __ne_os_wake(word, 1);
}

static void discard(Thread *thread) {
  if (!thread) return;
  __ne_free(thread->heap_cache);
  __ne_free(thread->variables);
  __ne_free(thread);
}

static void start_thread(uint64_t *result, ne_system_thread_function run, void *data, uint64_t stack_size) {
  if (!require(result, run && stack_size <= INT64_MAX)) return;
  Thread *thread = __ne_allocate(sizeof *thread);
  if (thread) {
    *thread = (Thread){{.stack_size = (stack_size + SPARE_STACK + GRANULE - 1) & -GRANULE}, run, data};
    thread->variables = __ne_copy_thread_locals(&thread->os.offset);
    thread->heap_cache = __ne_new_heap_cache();
  }
  if (__libc_single_threaded) __libc_single_threaded = false;
  __atomic_add_fetch(&living, 1, __ATOMIC_RELAXED);
  if (thread && thread->variables && thread->heap_cache && __ne_os_start_thread(&thread->os) == 0) return succeed(result);
  __atomic_sub_fetch(&living, 1, __ATOMIC_RELAXED);
  discard(thread);
  __ne_report_system(result, -EAGAIN);
}
ENTRY(ne_system_start_thread, start_thread);

_Noreturn void __ne_run_thread(OsThread *os) {
  Thread *thread = (Thread *)(__ne_this_thread = os);
  __ne_use_heap_cache(thread->heap_cache);
  thread->run(thread->data);
  ne_system_exit_thread(NULL, NULL, NULL);
  __builtin_trap();
}

void __ne_leave_thread(void) {
  if (__atomic_sub_fetch(&living, 1, __ATOMIC_ACQ_REL) == 0) return;
  Thread *earlier = __atomic_exchange_n(&last_ended, (Thread *)__ne_this_thread, __ATOMIC_ACQ_REL);
  if (earlier) __ne_os_reap_thread(&earlier->os);
  discard(earlier);
  __ne_empty_heap_cache();
  __ne_os_exit_thread();
}

void __ne_claim_exit(void) {
  static Lock exiting;
  static _Thread_local bool is_exiting;
  if (!is_exiting) __ne_lock(&exiting);
  is_exiting = true;
}
