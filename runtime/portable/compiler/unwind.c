/* The Itanium ABI's unwinder, for code that passes/exceptions has lowered. It knows no language: a throw that has a
 * handler leaves its exception here and returns, and every caller up to that handler then does too. */
#include "portable/entry.h"
#include "program.h"

enum { FOREIGN_EXCEPTION_CAUGHT = 1, END_OF_STACK = 5, INSTALL_CONTEXT = 7 };

typedef struct Exception {
  uint64_t language;
  void (*destroy)(int32_t reason, struct Exception *);
} Exception;

/* A landing pad's list of them ends with a selector of 0. One with no test takes every exception. */
typedef struct {
  int32_t selector;
  bool (*takes)(Exception *, const void *types);
  const void *types;
} Clause;

typedef struct Frame {
  /* Those around the call that the function is making, or null. */
  const Clause *clauses;
  const struct Frame *outer;
} Frame;

_Thread_local Exception *__ne_pending_exception;
_Thread_local const Frame *__ne_handlers;

/* The language of what unwinds a thread that is ending, which libstdcxx/personality.cpp knows too. */
enum { FORCED = 0 };

int32_t __ne_select_clause(Exception *exception, const Clause *clause) {
  while (clause->takes && !clause->takes(exception, clause->types)) clause++;
  return clause->selector;
}

/* Its caller sees the result only if there is no handler. */
OVERRIDABLE int32_t _Unwind_RaiseException(Exception *exception) {
  for (const Frame *frame = __ne_handlers; frame; frame = frame->outer) {
    if (!frame->clauses || !__ne_select_clause(exception, frame->clauses)) continue;
    __ne_pending_exception = exception;
    return INSTALL_CONTEXT;
  }
  return END_OF_STACK;
}

OVERRIDABLE int32_t _Unwind_Resume_or_Rethrow(Exception *exception) {
  if (exception->language != FORCED) return _Unwind_RaiseException(exception);
  __ne_pending_exception = exception;
  return INSTALL_CONTEXT;
}

OVERRIDABLE void _Unwind_Resume(Exception *exception) { __ne_pending_exception = exception; }

OVERRIDABLE void _Unwind_DeleteException(Exception *exception) {
  if (exception->destroy) exception->destroy(FOREIGN_EXCEPTION_CAUGHT, exception);
}

static void refuse_to_stop(int32_t reason, Exception *exception) {
  __ne_fatal("a thread that was ending caught its own unwinding, and did not rethrow it");
}

void __ne_force_unwinding(void) {
  static _Alignas(16) Exception forced = {FORCED, refuse_to_stop};
  __ne_pending_exception = &forced;
}

void __ne_stop_unwinding(void) { __ne_pending_exception = NULL; }
