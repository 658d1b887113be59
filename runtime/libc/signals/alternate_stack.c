/* sigaltstack(), for the handlers that have SA_ONSTACK. */
#include "signals.h"

void *stack_pointer(void) __asm__("llvm.stacksave.p0");
void set_stack_pointer(void *) __asm__("llvm.stackrestore.p0");

/* A call on a path needs more stack here than in glibc, so a smaller stack than this is swapped for a spare one. */
enum { ENOUGH = 65536 };
static char spare[ENOUGH];

static _Thread_local stack_t given = {.ss_flags = SS_DISABLE};
static _Thread_local uintptr_t bottom, top;

static bool is_on_stack(void) { return (uintptr_t)stack_pointer() - bottom < top - bottom; }

__attribute__((noinline)) static void switch_and_run(void (*function)(void *), void *argument) {
  set_stack_pointer((void *)(top & -16));
  /* A frame that grows is reached by its own pointer, and growing is what makes Wasm publish the new stack pointer. */
  volatile size_t size = 16;
  void *volatile *room = __builtin_alloca(size);
  *room = argument;
  function(*room);
  *room = 0;
}

static void run_on_stack(void (*function)(void *), void *argument) {
  if (top && !is_on_stack()) switch_and_run(function, argument);
  else function(argument);
}

weak int sigaltstack(const stack_t *restrict wanted, stack_t *restrict old) {
  stack_t previous = given;
  if (is_on_stack()) previous.ss_flags = SS_ONSTACK;
  if (wanted) {
    bool disables = wanted->ss_flags == SS_DISABLE;
    if (is_on_stack()) return fail(EPERM);
    if (!disables && (wanted->ss_flags & ~SS_ONSTACK)) return fail(EINVAL);
    if (!disables && wanted->ss_size < MINSIGSTKSZ) return fail(ENOMEM);
    __hold_signals();
    given = disables ? (stack_t){.ss_flags = SS_DISABLE} : (stack_t){wanted->ss_sp, 0, wanted->ss_size};
    /* Other threads stay on their own stacks, whose bounds Wasm checks. No fault runs a handler, so there is room. */
    bool is_unused = disables || __self != &__main_thread;
    bottom = is_unused ? 0 : (uintptr_t)(given.ss_size < ENOUGH ? spare : given.ss_sp);
    top = is_unused ? 0 : bottom + (given.ss_size < ENOUGH ? ENOUGH : given.ss_size);
    __signals.run_on_stack = run_on_stack;
    __release_signals();
  }
  if (old) *old = previous;
  return 0;
}
