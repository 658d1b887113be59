#include <semaphore.h>

#include "thread.h"

#define VALUE(semaphore) ((_Atomic int *)(semaphore)->__val)

static int with_errno(int error) {
  if (error) errno = error;
  return error ? -1 : 0;
}

static bool take(sem_t *semaphore) {
  int value = *VALUE(semaphore);
  while (value && !REPLACE(VALUE(semaphore), &value, value - 1)) {}
  return value;
}

weak int sem_init(sem_t *semaphore, int is_shared, unsigned value) {
  *VALUE(semaphore) = value;
  return with_errno(value > SEM_VALUE_MAX ? EINVAL : 0);
}

weak int sem_destroy(sem_t *semaphore) { return 0; }
weak int sem_getvalue(sem_t *restrict semaphore, int *restrict out) { return *out = *VALUE(semaphore), 0; }
weak int sem_trywait(sem_t *semaphore) { return with_errno(take(semaphore) ? 0 : EAGAIN); }

weak int sem_post(sem_t *semaphore) {
  int value = *VALUE(semaphore);
  do {
    if (value == SEM_VALUE_MAX) return with_errno(EOVERFLOW);
  } while (!REPLACE(VALUE(semaphore), &value, value + 1));
  __release_queue(semaphore, 1);
  return 0;
}

weak int sem_clockwait(sem_t *restrict semaphore, clockid_t clock, const struct timespec *restrict time) {
  uint64_t deadline;
  int error = is_cancelled() ? ECANCELED : __deadline_of((struct limit){clock, time}, &deadline);
  while (!error && !take(semaphore)) {
    __join_queue(semaphore);
    if (*VALUE(semaphore)) __leave_queue();
    else error = __wait_in_queue(deadline, true);
  }
  if (error == ECANCELED) is_cancelled();
  return with_errno(error);
}

weak int sem_wait(sem_t *semaphore) { return sem_clockwait(semaphore, CLOCK_REALTIME, 0); }

weak int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
  return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}
