/* Moving from one thread's stack to another's, by Binaryen's Asyncify: every function between here and the start of the
 * thread saves its locals and returns, and is later called again to pick them up. Asyncify knows the two functions that
 * call it directly, and leaves them as they are. So neither may have a frame. */
#include "wasi/turns.h"

#include "program.h"

#define ASYNCIFY(name) __attribute__((import_module("asyncify"), import_name(#name))) void __ne_##name
ASYNCIFY(start_unwind)(Address saved);
ASYNCIFY(stop_unwind)(void);
ASYNCIFY(start_rewind)(Address saved);
ASYNCIFY(stop_rewind)(void);

/* link/take-turns.ts supplies these two. A stack that grows below its bottom traps. */
#define SUPPLIED(type, name) __attribute__((import_module("ne"), import_name(#name))) type __ne_##name
SUPPLIED(Address, get_stack)(void);
SUPPLIED(void, set_stack)(Address pointer, Address bottom);

extern int64_t __ne_thread_offset;

static int32_t program_argc;
static char **program_argv;
static bool is_rewinding;

void __ne_switch_to(Task *next) {
  if (is_rewinding) {
    is_rewinding = false;
    return __ne_stop_rewind();
  }
  Task *self = __ne_running_task;
  self->saved[0] = self->stack_bottom;
  self->saved[1] = self->stack_pointer = __ne_get_stack();
  __ne_running_task = next;
  __ne_start_unwind(address_of(self->saved));
}

static void run(OsThread *thread) {
  if (thread) __ne_run_thread(thread);
  __ne_run(program_argc, program_argv);
}

/* Hides from the compiler that it seems never to return. */
static void (*volatile enter)(OsThread *thread) = run;

_Noreturn void __ne_run_in_turns(int32_t argc, char **argv) {
  program_argc = argc;
  program_argv = argv;
  __ne_running_task->stack_pointer = __ne_get_stack();
  for (;;) {
    Task *task = __ne_running_task;
    __ne_thread_offset = task->thread ? task->thread->offset : 0;
    __ne_set_stack(task->stack_pointer, task->stack_bottom);
    if ((is_rewinding = task->has_begun)) __ne_start_rewind(address_of(task->saved));
    task->has_begun = true;
    enter(task->thread);
    __ne_stop_unwind();
  }
}
