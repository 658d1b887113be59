#include "together.h"

#include <sched.h>
#include <semaphore.h>
#include <threads.h>

static long counter;

/* Not atomic, and slow enough that two threads in here would lose counts. */
static void count(long round) {
  long before = counter;
  if (round % 512 == 0) sched_yield();
  counter = before + 1;
}

static long taken(void) {
  long total = counter;
  counter = 0;
  return total;
}

static pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP,
                       checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_spinlock_t spin;
static pthread_rwlock_t shared = PTHREAD_RWLOCK_INITIALIZER, for_writers = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
static sem_t semaphore;
static mtx_t standard;

#define GUARDED(name, take, give) \
  static void *name(void *_) {    \
    REPEAT(5000) {                \
      take;                       \
      count(round);               \
      give;                       \
    }                             \
    return 0;                     \
  }
GUARDED(by_mutex, pthread_mutex_lock(&plain), pthread_mutex_unlock(&plain))
GUARDED(by_trying, while (pthread_mutex_trylock(&checked)) sched_yield(), pthread_mutex_unlock(&checked))
GUARDED(by_recursive, (pthread_mutex_lock(&recursive), pthread_mutex_lock(&recursive)),
        (pthread_mutex_unlock(&recursive), pthread_mutex_unlock(&recursive)))
GUARDED(by_spin, pthread_spin_lock(&spin), pthread_spin_unlock(&spin))
GUARDED(by_semaphore, sem_wait(&semaphore), sem_post(&semaphore))
GUARDED(by_c11, mtx_lock(&standard), mtx_unlock(&standard))
GUARDED(by_stream, flockfile(stderr), funlockfile(stderr))

static pthread_rwlock_t *chosen;

static void *by_rwlock(void *_) {
  REPEAT(5000) {
    if (round % 4) {
      pthread_rwlock_rdlock(chosen);
      CHECK(counter % 2 == 0);
    } else {
      pthread_rwlock_wrlock(chosen);
      count(0), count(round);
    }
    pthread_rwlock_unlock(chosen);
  }
  return 0;
}

static pthread_cond_t has_room = PTHREAD_COND_INITIALIZER, has_item = PTHREAD_COND_INITIALIZER;
static long items[2], item_count;

static void *pass_items(void *number) {
  intptr_t sum = 0, produces = (intptr_t)number % 2;
  REPEAT(2000) {
    pthread_mutex_lock(&plain);
    while (item_count == (produces ? 2 : 0)) pthread_cond_wait(produces ? &has_room : &has_item, &plain);
    if (produces) items[item_count++] = round;
    else sum += items[--item_count];
    pthread_cond_signal(produces ? &has_item : &has_room);
    pthread_mutex_unlock(&plain);
  }
  return (void *)sum;
}

static pthread_barrier_t barrier;
static long reached[THREADS];

static void *meet(void *number) {
  intptr_t serials = 0;
  REPEAT(300) {
    reached[(intptr_t)number] = round;
    serials += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
    for (int i = 0; i < THREADS; i++) CHECK(reached[i] == round);
    pthread_barrier_wait(&barrier);
  }
  return (void *)serials;
}

static pthread_once_t onces[100];
static void count_slowly(void) { count(0); }

static void *run_onces(void *_) {
  REPEAT(100) {
    pthread_once(&onces[round], count_slowly);
    CHECK(counter > round);
  }
  return 0;
}

static void *meet_held_locks(void *_) {
  struct timespec limit = after(CLOCK_REALTIME, 5);
  SHOW(pthread_mutex_trylock(&recursive));
  SHOW(pthread_mutex_unlock(&recursive));
  SHOW(pthread_mutex_timedlock(&recursive, &limit));
  SHOW(has_passed(CLOCK_REALTIME, limit));
  SHOW(pthread_rwlock_tryrdlock(&shared));
  SHOW(pthread_rwlock_timedrdlock(&shared, &limit));
  limit = after(CLOCK_MONOTONIC, 5);
  SHOW(pthread_rwlock_clockwrlock(&shared, CLOCK_MONOTONIC, &limit));
  SHOW(ftrylockfile(stderr) != 0);
  limit = after(CLOCK_MONOTONIC, 5);
  pthread_mutex_lock(&plain);
  SHOW(pthread_cond_clockwait(&has_item, &plain, CLOCK_MONOTONIC, &limit));
  SHOW(has_passed(CLOCK_MONOTONIC, limit));
  pthread_mutex_unlock(&plain);
  SHOW(sem_wait(&semaphore));
  SHOW(sem_clockwait(&semaphore, CLOCK_MONOTONIC, &limit) ? errno : 0);
  return 0;
}

static int is_wanted;

static void *hog(void *_) {
  for (int is_over = 0; !is_over; pthread_mutex_unlock(&plain)) {
    pthread_mutex_lock(&plain);
    sched_yield();
    is_over = is_wanted;
  }
  return 0;
}

static cnd_t go;
static int may_go;

static int wait_to_go(void *number) {
  mtx_lock(&standard);
  while (!may_go) cnd_wait(&go, &standard);
  mtx_unlock(&standard);
  if (number) thrd_exit(-7);
  return 5;
}

int main(void) {
  pthread_spin_init(&spin, 0);
  sem_init(&semaphore, 0, 1);
  mtx_init(&standard, mtx_plain);
  pthread_barrier_init(&barrier, 0, THREADS);
  void *(*guarded[])(void *) = {by_mutex, by_trying, by_recursive, by_spin, by_semaphore, by_c11, by_stream, run_onces};
  for (int i = 0; i < 8; i++) SHOW((together(guarded[i]), taken()));
  SHOW((chosen = &shared, together(by_rwlock), taken()));
  SHOW((chosen = &for_writers, together(by_rwlock), taken()));
  SHOW(together(pass_items));
  SHOW(together(meet));
  SHOW(pthread_barrier_destroy(&barrier));

  pthread_mutex_lock(&recursive), pthread_rwlock_wrlock(&shared), flockfile(stderr);
  finish(start(meet_held_locks, 0));
  funlockfile(stderr);

  pthread_t greedy = start(hog, 0);
  usleep(1000), pthread_mutex_lock(&plain), is_wanted = 1, pthread_mutex_unlock(&plain);
  SHOW(finish(greedy));

  thrd_t threads[2];
  cnd_init(&go);
  for (intptr_t i = 0; i < 2; i++) SHOW(thrd_create(&threads[i], wait_to_go, (void *)i));
  thrd_sleep(&(struct timespec){.tv_nsec = 2000000}, 0);
  mtx_lock(&standard), may_go = 1, cnd_broadcast(&go), mtx_unlock(&standard);
  for (int i = 0, result; i < 2; i++) SHOW((thrd_join(threads[i], &result), result));
}
