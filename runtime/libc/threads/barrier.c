#include "thread.h"

struct barrier {
  unsigned count;
  /* Threads are numbered as they come, and those with numbers below `released` may go on. All three wrap round. */
  _Atomic unsigned arrived, released, left;
};

weak int pthread_barrier_init(pthread_barrier_t *restrict barrier, const pthread_barrierattr_t *restrict attributes,
                              unsigned count) {
  *(struct barrier *)barrier = (struct barrier){count};
  return count && count <= INT_MAX ? 0 : EINVAL;
}

/* The first thread to go on may call this, while the others have yet to look. */
weak int pthread_barrier_destroy(pthread_barrier_t *public) {
  struct barrier *barrier = (struct barrier *)public;
  while (barrier->left != barrier->released) ne_system_yield(0);
  return 0;
}

weak int pthread_barrier_wait(pthread_barrier_t *public) {
  struct barrier *barrier = (struct barrier *)public;
  unsigned number = barrier->arrived++;
  int role = 0;
  for (unsigned released; (int)(number - (released = barrier->released)) >= 0;) {
    if (number - released != barrier->count - 1) {
      __wait_at(&barrier->released, released, NO_LIMIT);
      continue;
    }
    barrier->released = number + 1;
    wake_at(&barrier->released, INT_MAX);
    role = PTHREAD_BARRIER_SERIAL_THREAD;
  }
  barrier->left++;
  return role;
}
