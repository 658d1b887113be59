/* glibc's pthread_cleanup_push() calls setjmp() on a local buffer, and runs the handler when that returns again. */
#include <setjmp.h>

#include "thread.h"

/* Larger than glibc's: the translator's pass widen-cleanup-buffers makes room. */
struct cleanup {
  jmp_buf handler;
  struct cleanup *outer;
};

static _Thread_local struct cleanup *innermost;

weak void __pthread_register_cancel(struct cleanup *cleanup) {
  cleanup->outer = innermost;
  innermost = cleanup;
}
weak_alias(__pthread_register_cancel, __pthread_register_cancel_defer);

weak void __pthread_unregister_cancel(struct cleanup *cleanup) { innermost = cleanup->outer; }
weak_alias(__pthread_unregister_cancel, __pthread_unregister_cancel_restore);

void __run_cleanup_handler(void) {
  struct cleanup *cleanup = innermost;
  if (!cleanup) return;
  innermost = cleanup->outer;
  longjmp(cleanup->handler, 1);
}

/* In a program with exceptions, the translator calls this as one leaves the function that has the buffer. */
void __ne_unwind_cleanup(struct cleanup *cleanup, void **pending_exception) {
  if (cleanup != innermost) return;
  if (!__self->is_exiting) return __pthread_unregister_cancel(cleanup);
  *pending_exception = 0;
  __run_cleanup_handler();
}

/* Each handler ends with this. */
weak void __pthread_unwind_next(struct cleanup *cleanup) { __exit_thread(__self->value); }
