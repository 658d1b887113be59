/* Cancellation. A thread acts on it where it waits, reads or writes, or at once if it has asked for that. */
#include "../signals/signals.h"

bool __should_cancel(void) { return __self->is_cancelled && !__self->musl.canceldisable && !__self->locks_held; }

bool __act_on_cancel(bool is_writing) {
  if (!__should_cancel()) return false;
  /* A stream that sees its write fail drops what it holds, which other threads may have written. */
  if (is_writing && __self->streams_held && ne_system_unwind_thread(0, 0)) return false;
  __exit_thread(PTHREAD_CANCELED);
  return true;
}

void __cancel_at_once(void) {
  if (__self->cancels_at_once && !__self->holds_signals) __act_on_cancel(false);
}

weak int pthread_cancel(pthread_t id) {
  struct thread *thread = (struct thread *)id;
  __doze = __doze_until_signal;
  thread->is_cancelled = true;
  if (thread == __self) __cancel_at_once();
  else __nudge(thread);
  return 0;
}
