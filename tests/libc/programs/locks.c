#define _GNU_SOURCE
#include <pthread.h>
#include <semaphore.h>
#include <threads.h>

#include "show.h"

static void announce(void) { puts("once"); }
static void release(void *value) { puts(value); }

static void lock_twice(pthread_mutex_t *mutex) {
  SHOW(pthread_mutex_lock(mutex));
  int second = pthread_mutex_trylock(mutex);
  SHOW(second);
  if (!second) SHOW(pthread_mutex_unlock(mutex));
  SHOW(pthread_mutex_unlock(mutex));
  SHOW(pthread_mutex_destroy(mutex));
}

int main(void) {
  const struct timespec past = {1, 0};
  pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  SHOW(pthread_mutex_unlock(&checked));
  SHOW(pthread_mutex_lock(&checked));
  SHOW(pthread_mutex_lock(&checked));
  SHOW(pthread_cond_timedwait(&(pthread_cond_t)PTHREAD_COND_INITIALIZER, &checked, &past));
  lock_twice(&plain);
  lock_twice(&recursive);
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&plain, &attributes);
  lock_twice(&plain);

  pthread_rwlock_t shared = PTHREAD_RWLOCK_INITIALIZER;
  SHOW(pthread_rwlock_rdlock(&shared) + pthread_rwlock_tryrdlock(&shared));
  SHOW(pthread_rwlock_trywrlock(&shared));
  SHOW(pthread_rwlock_unlock(&shared) + pthread_rwlock_unlock(&shared));
  SHOW(pthread_rwlock_wrlock(&shared));
  SHOW(pthread_rwlock_rdlock(&shared));
  pthread_spinlock_t spinning;
  pthread_spin_init(&spinning, 0);
  SHOW(pthread_spin_lock(&spinning));
  SHOW(pthread_spin_trylock(&spinning));

  sem_t semaphore;
  sem_init(&semaphore, 0, 1);
  SHOW(sem_wait(&semaphore));
  SHOW(sem_trywait(&semaphore));
  SHOW(sem_timedwait(&semaphore, &past));
  SHOW(sem_post(&semaphore));
  mtx_t modern;
  SHOW(mtx_init(&modern, mtx_timed));
  SHOW(mtx_lock(&modern));
  SHOW(mtx_trylock(&modern) == thrd_busy);
  SHOW(mtx_timedlock(&modern, &past) == thrd_timedout);

  pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, announce);
  pthread_once(&once, announce);
  flockfile(stdout);
  SHOW(ftrylockfile(stdout));
  pthread_key_t key;
  pthread_key_create(&key, release);
  SHOW(pthread_getspecific(key));
  pthread_setspecific(key, "released");
  SHOW(pthread_equal(pthread_self(), pthread_self()));
  pthread_exit(0);
}
