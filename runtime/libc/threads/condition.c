/* A condition is only an address to queue at, and a clock. */
#include "thread.h"

#define CLOCK(condition) ((condition)->__u.__i[0])

weak int pthread_cond_init(pthread_cond_t *restrict condition, const pthread_condattr_t *restrict attributes) {
  CLOCK(condition) = attributes ? attributes->__attr & INT_MAX : CLOCK_REALTIME;
  return 0;
}

weak int pthread_cond_destroy(pthread_cond_t *condition) { return 0; }
weak int pthread_cond_signal(pthread_cond_t *condition) { return __release_queue(condition, 1), 0; }
weak int pthread_cond_broadcast(pthread_cond_t *condition) { return __release_queue(condition, INT_MAX), 0; }

weak int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex, clockid_t clock,
                                const struct timespec *restrict time) {
  uint64_t deadline;
  if (__deadline_of((struct limit){clock, time}, &deadline)) return EINVAL;
  __join_queue(condition);
  int error = pthread_mutex_unlock(mutex);
  if (error) return __leave_queue(), error;
  error = __wait_in_queue(deadline, false);
  pthread_mutex_lock(mutex);
  if (error == ECANCELED) is_cancelled();
  return error;
}

weak int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex) {
  return pthread_cond_clockwait(condition, mutex, CLOCK_REALTIME, 0);
}

weak int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                const struct timespec *restrict time) {
  return pthread_cond_clockwait(condition, mutex, CLOCK(condition), time);
}
