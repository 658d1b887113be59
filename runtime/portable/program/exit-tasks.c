/* The ways in which ne, C and C++ register something to run at exit. */
#include "lock.h"
#include "portable/entry.h"
#include "portable/heap/heap.h"
#include "portable/program/life.h"

typedef void (*Function)(void);

typedef struct ExitTask ExitTask;
struct ExitTask {
  ExitTask *next;
  /* Knows the type of `function`: Wasm traps on a call through any other. */
  void (*run)(const ExitTask *task);
  void (*function)(void);
  void *data;
};

static ExitTask *callbacks, *handlers;
static _Thread_local ExitTask *thread_destructors;
static Lock lock;

/* Returns 0, or -1 with no memory, as atexit does. */
static int add(ExitTask **stack, void (*run)(const ExitTask *), Function function, void *data) {
  ExitTask *task = __ne_allocate(sizeof *task);
  if (!task) return -1;
  LOCKED(lock);
  *task = (ExitTask){*stack, run, function, data};
  *stack = task;
  return 0;
}

static ExitTask *take_newest(ExitTask **stack) {
  LOCKED(lock);
  ExitTask *task = *stack;
  if (task) *stack = task->next;
  return task;
}

static __attribute__((noinline)) bool run_newest(ExitTask **stack) {
  ExitTask *task = take_newest(stack);
  if (!task) return false;
  task->run(task);
  __ne_free(task);
  return true;
}

bool __ne_run_thread_destructor(void) { return run_newest(&thread_destructors); }
bool __ne_run_exit_task(void) { return run_newest(&callbacks) || run_newest(&thread_destructors) || run_newest(&handlers); }

static void run_callback(const ExitTask *task) { ((ne_core_exit_callback)task->function)(NULL, task->data); }
static void run_destructor(const ExitTask *task) { ((void (*)(void *))task->function)(task->data); }
static void run_handler(const ExitTask *task) { task->function(); }

static void add_callback(uint64_t *result, ne_core_exit_callback callback, const void *user_data) {
  if (!require(result, callback)) return;
  bool failed = add(&callbacks, run_callback, (Function)callback, (void *)user_data);
  report(result, failed ? NE_CORE_RESULT_ALLOCATION_FAILED : NE_CORE_RESULT_SUCCESS);
}
ENTRY(ne_core_on_exit, add_callback);

OVERRIDABLE void *__dso_handle;

OVERRIDABLE int atexit(Function handler) { return add(&handlers, run_handler, handler, NULL); }

static void run_with_code(const ExitTask *task) { ((void (*)(int, void *))task->function)(__ne_exit_code, task->data); }

OVERRIDABLE int on_exit(void (*handler)(int, void *), void *data) {
  return add(&handlers, run_with_code, (Function)handler, data);
}

OVERRIDABLE int __cxa_atexit(void (*destructor)(void *), void *object, void *library) {
  return add(&handlers, run_destructor, (Function)destructor, object);
}

OVERRIDABLE int __cxa_thread_atexit(void (*destructor)(void *), void *object, void *library) {
  return add(&thread_destructors, run_destructor, (Function)destructor, object);
}

/* glibc's name for it, which Rust's std looks for. */
OVERRIDABLE int __cxa_thread_atexit_impl(void (*destructor)(void *), void *object, void *library)
    __attribute__((alias("__cxa_thread_atexit")));

/* Darwin's name for it. Clang passes the same three arguments. */
OVERRIDABLE int _tlv_atexit(void (*destructor)(void *), void *object, void *library) {
  return add(&thread_destructors, run_destructor, (Function)destructor, object);
}

/* And Microsoft's. */
OVERRIDABLE int __tlregdtor(Function handler) { return add(&thread_destructors, run_handler, handler, NULL); }
