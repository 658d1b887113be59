/* Read-write locks. As in glibc, readers go first unless the lock was made to prefer writers. */
#include "thread.h"

struct rwlock {
  /* How many readers have it, or WRITTEN. */
  _Atomic unsigned word;
  _Atomic unsigned waiting_writers;
  volatile int writer;
  unsigned unused[9];
  /* Where PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP puts it. */
  unsigned kind;
};

enum { WRITTEN = 0x3fffffff, WAITED_FOR = 0x40000000 };
enum { PREFERS_WRITERS = 2 };
#define KIND(attributes) ((attributes)->__attr[1])

static bool is_free(struct rwlock *lock, unsigned word, bool writes) {
  unsigned holders = word & ~WAITED_FOR;
  if (!holders) return true;
  return !writes && holders < WRITTEN - 1 && !(lock->kind == PREFERS_WRITERS && lock->waiting_writers);
}

/* Leaves in `word` what kept it out. */
static bool try_to_take(struct rwlock *lock, bool writes, unsigned *word) {
  for (*word = lock->word; is_free(lock, *word, writes);) {
    if (!REPLACE(&lock->word, word, *word + (writes ? WRITTEN : 1))) continue;
    if (writes) lock->writer = __self->musl.tid;
    return true;
  }
  return false;
}

static int take(pthread_rwlock_t *public, bool writes, struct limit limit) {
  struct rwlock *lock = (struct rwlock *)public;
  if (lock->writer == __self->musl.tid) return EDEADLK;
  int error = 0;
  for (unsigned word; !error && !try_to_take(lock, writes, &word);) {
    lock->waiting_writers += writes;
    if (REPLACE(&lock->word, &word, word | WAITED_FOR)) error = __wait_at(&lock->word, word | WAITED_FOR, limit);
    lock->waiting_writers -= writes;
  }
  /* Readers may have been holding back for this writer. */
  if (error && writes) wake_at(&lock->word, INT_MAX);
  return error;
}

weak int pthread_rwlock_unlock(pthread_rwlock_t *public) {
  struct rwlock *lock = (struct rwlock *)public;
  unsigned word = lock->word, next;
  if ((word & ~WAITED_FOR) == WRITTEN) lock->writer = 0;
  do {
    unsigned holders = word & ~WAITED_FOR;
    next = holders == WRITTEN || holders <= 1 ? 0 : word - 1;
  } while (!REPLACE(&lock->word, &word, next));
  if (!next && word & WAITED_FOR) wake_at(&lock->word, INT_MAX);
  return 0;
}

weak int pthread_rwlock_init(pthread_rwlock_t *restrict lock, const pthread_rwlockattr_t *restrict attributes) {
  *(struct rwlock *)lock = (struct rwlock){.kind = attributes ? KIND(attributes) : 0};
  return 0;
}

weak int pthread_rwlock_destroy(pthread_rwlock_t *lock) { return 0; }

weak int pthread_rwlockattr_setkind_np(pthread_rwlockattr_t *attributes, int kind) {
  if (kind < 0 || kind > PREFERS_WRITERS) return EINVAL;
  KIND(attributes) = kind;
  return 0;
}

weak int pthread_rwlockattr_getkind_np(const pthread_rwlockattr_t *attributes, int *out) {
  return *out = KIND(attributes), 0;
}

#define DEFINE_ALL(name, writes)                                                                                       \
  weak int pthread_rwlock_##name(pthread_rwlock_t *lock) { return take(lock, writes, NO_LIMIT); }                      \
  weak int pthread_rwlock_try##name(pthread_rwlock_t *lock) {                                                          \
    return try_to_take((struct rwlock *)lock, writes, &(unsigned){0}) ? 0 : EBUSY;                                     \
  }                                                                                                                    \
  weak int pthread_rwlock_timed##name(pthread_rwlock_t *restrict lock, const struct timespec *restrict time) {         \
    return take(lock, writes, real_time(time));                                                                        \
  }                                                                                                                    \
  weak int pthread_rwlock_clock##name(pthread_rwlock_t *lock, clockid_t clock, const struct timespec *time) {          \
    return take(lock, writes, (struct limit){clock, time});                                                            \
  }
DEFINE_ALL(rdlock, false)
DEFINE_ALL(wrlock, true)
