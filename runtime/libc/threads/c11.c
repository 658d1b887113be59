/* <threads.h>, on the POSIX functions. */
#include <threads.h>

#include "thread.h"

#define MUTEX(mutex) ((pthread_mutex_t *)(mutex))
#define CONDITION(condition) ((pthread_cond_t *)(condition))

static int translate(int error) {
  return !error ? thrd_success : error == EBUSY ? thrd_busy : error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

weak int thrd_join(thrd_t thread, int *out) {
  void *result;
  int error = pthread_join(thread, &result);
  if (!error && out) *out = (intptr_t)result;
  return translate(error);
}

/* It returns in a program with exceptions, whatever the header says. */
weak void unwinding_exit(int result) __asm__("thrd_exit");
weak void unwinding_exit(int result) { __exit_thread((void *)(intptr_t)result); }

weak int thrd_detach(thrd_t thread) { return translate(pthread_detach(thread)); }
weak void call_once(once_flag *done, void (*initialise)(void)) { pthread_once(done, initialise); }

weak int mtx_init(mtx_t *mutex, int type) {
  pthread_mutexattr_t attributes = {type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL};
  return translate(pthread_mutex_init(MUTEX(mutex), &attributes));
}

weak void mtx_destroy(mtx_t *mutex) {}
weak int mtx_lock(mtx_t *mutex) { return translate(pthread_mutex_lock(MUTEX(mutex))); }
weak int mtx_trylock(mtx_t *mutex) { return translate(pthread_mutex_trylock(MUTEX(mutex))); }
weak int mtx_unlock(mtx_t *mutex) { return translate(pthread_mutex_unlock(MUTEX(mutex))); }

weak int mtx_timedlock(mtx_t *restrict mutex, const struct timespec *restrict deadline) {
  return translate(pthread_mutex_timedlock(MUTEX(mutex), deadline));
}

weak int cnd_init(cnd_t *condition) { return translate(pthread_cond_init(CONDITION(condition), 0)); }
weak void cnd_destroy(cnd_t *condition) {}
weak int cnd_signal(cnd_t *condition) { return translate(pthread_cond_signal(CONDITION(condition))); }
weak int cnd_broadcast(cnd_t *condition) { return translate(pthread_cond_broadcast(CONDITION(condition))); }

weak int cnd_wait(cnd_t *condition, mtx_t *mutex) {
  return translate(pthread_cond_wait(CONDITION(condition), MUTEX(mutex)));
}

weak int cnd_timedwait(cnd_t *restrict condition, mtx_t *restrict mutex, const struct timespec *restrict deadline) {
  return translate(pthread_cond_timedwait(CONDITION(condition), MUTEX(mutex), deadline));
}

weak int tss_create(tss_t *key, tss_dtor_t destroy) { return translate(pthread_key_create(key, destroy)); }
weak void tss_delete(tss_t key) { pthread_key_delete(key); }
weak void *tss_get(tss_t key) { return pthread_getspecific(key); }
weak int tss_set(tss_t key, void *value) { return translate(pthread_setspecific(key, value)); }
