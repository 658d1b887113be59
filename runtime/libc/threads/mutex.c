/* Mutexes and spin locks, laid out as glibc's initializers expect. */
#include "thread.h"

struct mutex {
  _Atomic unsigned word;
  /* These two only for the types that must know. */
  unsigned depth;
  volatile int owner;
  unsigned unused;
  int type;
};

enum { FREE, HELD, WAITED_FOR };
/* Most are held briefly, so it pays to look again before sleeping. */
enum { SPINS = 100 };

static bool has_owner(const struct mutex *mutex) {
  return mutex->type == PTHREAD_MUTEX_RECURSIVE || mutex->type == PTHREAD_MUTEX_ERRORCHECK;
}

static bool is_own(const struct mutex *mutex) { return has_owner(mutex) && mutex->owner == __self->musl.tid; }

static bool try_to_take(_Atomic unsigned *word) {
  if (!__libc_single_threaded) return REPLACE(word, &(unsigned){FREE}, HELD);
  volatile unsigned *plain = (volatile unsigned *)word;
  return *plain == FREE && (*plain = HELD);
}

static int wait_to_take(_Atomic unsigned *word, struct limit limit) {
  for (int spin = 0; spin < SPINS && *word != WAITED_FOR; spin++)
    if (*word == FREE && try_to_take(word)) return 0;
  int error = 0;
  while (!error && EXCHANGE(word, WAITED_FOR) != FREE) error = __wait_at(word, WAITED_FOR, limit);
  return error;
}

static int note_taken(struct mutex *mutex) {
  if (!has_owner(mutex)) return 0;
  if (mutex->depth == UINT_MAX) return EAGAIN;
  mutex->owner = __self->musl.tid;
  mutex->depth++;
  return 0;
}

weak int pthread_mutex_init(pthread_mutex_t *restrict mutex, const pthread_mutexattr_t *restrict attributes) {
  *(struct mutex *)mutex = (struct mutex){.type = attributes ? attributes->__attr & 3 : PTHREAD_MUTEX_NORMAL};
  return 0;
}

weak int pthread_mutex_destroy(pthread_mutex_t *mutex) { return ((struct mutex *)mutex)->word ? EBUSY : 0; }

weak int pthread_mutex_trylock(pthread_mutex_t *public) {
  struct mutex *mutex = (struct mutex *)public;
  return try_to_take(&mutex->word) || (mutex->type == PTHREAD_MUTEX_RECURSIVE && is_own(mutex)) ? note_taken(mutex) : EBUSY;
}

static inline int lock(struct mutex *mutex, struct limit limit) {
  if (is_own(mutex)) return mutex->type == PTHREAD_MUTEX_RECURSIVE ? note_taken(mutex) : EDEADLK;
  int error = try_to_take(&mutex->word) ? 0 : wait_to_take(&mutex->word, limit);
  return error ? error : note_taken(mutex);
}

weak int pthread_mutex_lock(pthread_mutex_t *mutex) { return lock((struct mutex *)mutex, NO_LIMIT); }

weak int pthread_mutex_clocklock(pthread_mutex_t *restrict mutex, clockid_t clock, const struct timespec *restrict time) {
  return lock((struct mutex *)mutex, (struct limit){clock, time});
}

weak int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex, const struct timespec *restrict time) {
  return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, time);
}

weak int pthread_mutex_unlock(pthread_mutex_t *public) {
  struct mutex *mutex = (struct mutex *)public;
  if (has_owner(mutex)) {
    if (!is_own(mutex)) return EPERM;
    if (--mutex->depth) return 0;
    mutex->owner = 0;
  }
  if (__libc_single_threaded) *(volatile unsigned *)&mutex->word = FREE;
  else if (EXCHANGE(&mutex->word, FREE) == WAITED_FOR) wake_at(&mutex->word, 1);
  return 0;
}

#define SPIN_WORD(lock) ((_Atomic unsigned *)(lock))

weak int pthread_spin_init(pthread_spinlock_t *lock, int is_shared) { return *SPIN_WORD(lock) = FREE; }
weak int pthread_spin_destroy(pthread_spinlock_t *lock) { return 0; }
weak int pthread_spin_trylock(pthread_spinlock_t *lock) { return try_to_take(SPIN_WORD(lock)) ? 0 : EBUSY; }
weak int pthread_spin_unlock(pthread_spinlock_t *lock) { return *SPIN_WORD(lock) = FREE; }

weak int pthread_spin_lock(pthread_spinlock_t *lock) {
  for (unsigned spin = 1; *SPIN_WORD(lock) != FREE || !try_to_take(SPIN_WORD(lock)); spin++)
    if (spin % SPINS == 0) ne_system_yield(0);
  return 0;
}
