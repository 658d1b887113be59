/* The end of a thread, and waiting for it. */
#include "thread.h"

void __exit_thread(void *result) {
  __self->value = result;
  __self->is_exiting = true;
  __self->musl.canceldisable = PTHREAD_CANCEL_DISABLE;
  if (!__self->cancels_at_once && ne_system_unwind_thread(0, __finish_thread)) return;
  if (__run_cleanup_handler) __run_cleanup_handler();
  __finish_thread();
}

/* The header says that it does not return. */
weak void unwinding_exit(void *result) __asm__("pthread_exit");
weak void unwinding_exit(void *result) { __exit_thread(result); }

static void discard(struct thread *thread) {
  if (thread != &__main_thread) ne_core_free(0, thread);
}

static void leave(void *nothing) {
  if (__destroy_specifics) __destroy_specifics();
  if (__abandon_once) __abandon_once();
  if (!__remove_thread) return;
  __remove_thread();
  /* Its own may be freed from here on, though it may yet have locks to take, or be the one that runs exit(). */
  static _Thread_local struct thread remains;
  struct thread *self = __self;
  remains.musl = self->musl;
  __self = &remains;
  if (EXCHANGE(&self->state, ENDED) == DETACHED) discard(self);
  else __release_queue(self, 1);
}

_Noreturn void __finish_thread(void) {
  __self->musl.canceldisable = PTHREAD_CANCEL_DISABLE;
  ne_system_exit_thread(0, leave, 0);
  __builtin_trap();
}

weak int pthread_tryjoin_np(pthread_t id, void **result) {
  struct thread *thread = (struct thread *)id;
  if (thread->state != ENDED) return EBUSY;
  if (result) *result = thread->value;
  discard(thread);
  return 0;
}

static int join(struct thread *thread, void **result, struct limit limit) {
  if (thread == __self) return EDEADLK;
  if (thread->state == DETACHED) return EINVAL;
  uint64_t deadline;
  int error = __deadline_of(limit, &deadline);
  while (!error && thread->state != ENDED) {
    __join_queue(thread);
    if (thread->state == ENDED) __leave_queue();
    else error = __wait_in_queue(deadline, false);
  }
  if (error == ECANCELED) is_cancelled();
  return error ? error : pthread_tryjoin_np(&thread->musl, result);
}

weak int pthread_join(pthread_t thread, void **result) { return join((struct thread *)thread, result, NO_LIMIT); }

weak int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *time) {
  return join((struct thread *)thread, result, real_time(time));
}

weak int pthread_clockjoin_np(pthread_t thread, void **result, clockid_t clock, const struct timespec *time) {
  return join((struct thread *)thread, result, (struct limit){clock, time});
}

weak int pthread_detach(pthread_t id) {
  struct thread *thread = (struct thread *)id;
  int state = JOINABLE;
  if (!REPLACE(&thread->state, &state, DETACHED) && state == ENDED) discard(thread);
  return state == DETACHED ? EINVAL : 0;
}
