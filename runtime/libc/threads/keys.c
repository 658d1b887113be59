/* Thread-specific data. */
#include <string.h>

#include "thread.h"

static struct key {
  /* Odd while the key is in use. A value that was set under another number was for a key that has been deleted. */
  _Atomic unsigned number;
  void (*destroy)(void *);
} keys[PTHREAD_KEYS_MAX];

static _Thread_local struct specific {
  unsigned number;
  void *value;
} *specifics;
static _Thread_local unsigned count;

weak int pthread_key_create(pthread_key_t *out, void (*destroy)(void *)) {
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
    unsigned number = keys[key].number;
    if (number & 1 || !REPLACE(&keys[key].number, &number, number + 1)) continue;
    keys[key].destroy = destroy;
    *out = key;
    return 0;
  }
  return EAGAIN;
}

static bool is_in_use(pthread_key_t key) { return key < PTHREAD_KEYS_MAX && keys[key].number & 1; }

weak int pthread_key_delete(pthread_key_t key) { return is_in_use(key) ? keys[key].number++, 0 : EINVAL; }

weak void *pthread_getspecific(pthread_key_t key) {
  return key < count && specifics[key].number == keys[key].number ? specifics[key].value : 0;
}

/* Not by malloc(), since a program's own may keep its state under a key. */
static bool make_room(unsigned needed) {
  struct specific *larger = (void *)ne_system_reallocate(0, specifics, needed * sizeof *larger);
  if (!larger) return false;
  memset(larger + count, 0, (needed - count) * sizeof *larger);
  specifics = larger, count = needed;
  return true;
}

weak int pthread_setspecific(pthread_key_t key, const void *value) {
  if (!is_in_use(key)) return EINVAL;
  if (key >= count && !make_room((key | 15) + 1)) return ENOMEM;
  specifics[key] = (struct specific){keys[key].number, (void *)value};
  return 0;
}

void __destroy_specifics(void) {
  for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
    for (pthread_key_t key = 0; key < count; key++) {
      void *value = pthread_getspecific(key), (*destroy)(void *) = keys[key].destroy;
      specifics[key].value = 0;
      if (value && destroy) destroy(value);
    }
  }
  ne_core_free(0, specifics);
  specifics = 0, count = 0;
}
