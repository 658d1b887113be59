/* The calls that compilers make for atomics that are large or misaligned, which take a lock. What a CPU can do with one
 * instruction is done so here too, since other code may reach the same object directly. Clang reserves these names for
 * its builtins, hence the labels. */
#include "lock.h"
#include "portable/entry.h"

#define ATOMIC(type, name, ...)                        \
  type name(__VA_ARGS__) __asm__("__atomic_" #name); \
  OVERRIDABLE type name(__VA_ARGS__)

enum { LOCK_COUNT = 64, LINE = 64 };
static struct {
  _Alignas(LINE) Lock word;
} locks[LOCK_COUNT];

#define LOCK_OF(object) locks[(uintptr_t)(object) / LINE % LOCK_COUNT].word

/* What a baseline x86-64 CPU could do without a lock. */
ATOMIC(bool, is_lock_free, size_t size, const void *object) { return (uintptr_t)object % 8 + size <= 8; }

static bool is_one_word(size_t size, const void *object) {
  return size - 1 < 8 && !(size & (size - 1)) && (uintptr_t)object % size == 0;
}

#define SWAP_WORD(type)                                                                                            \
  case sizeof(type): {                                                                                             \
    type old, new;                                                                                                 \
    __builtin_memcpy(&old, expected, sizeof old);                                                                  \
    __builtin_memcpy(&new, value, sizeof new);                                                                     \
    if (__atomic_compare_exchange_n((type *)object, &old, new, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) return true; \
    __builtin_memcpy(expected, &old, sizeof old);                                                                  \
    return false;                                                                                                  \
  }

static __attribute__((noinline)) bool swap_if_equal(size_t size, void *object, void *expected, const void *value) {
  if (is_one_word(size, object)) {
    switch (size) {
      SWAP_WORD(uint8_t)
      SWAP_WORD(uint16_t)
      SWAP_WORD(uint32_t)
      SWAP_WORD(uint64_t)
    }
  }
  LOCKED(LOCK_OF(object));
  bool matches = !__builtin_memcmp(object, expected, size);
  __builtin_memmove(matches ? object : expected, matches ? value : object, size);
  return matches;
}

#define READ_WORD(type)                                                            \
  case sizeof(type): {                                                             \
    type word = __atomic_load_n((const type *)object, __ATOMIC_SEQ_CST);           \
    return (void)__builtin_memcpy(value, &word, sizeof word);                      \
  }

static __attribute__((noinline)) void read(size_t size, const void *object, void *value) {
  if (is_one_word(size, object)) {
    switch (size) {
      READ_WORD(uint8_t)
      READ_WORD(uint16_t)
      READ_WORD(uint32_t)
      READ_WORD(uint64_t)
    }
  }
  LOCKED(LOCK_OF(object));
  __builtin_memmove(value, object, size);
}

/* `old` may be `value`, or null. */
static __attribute__((noinline)) void swap(size_t size, uint8_t *object, const uint8_t *value, uint8_t *old) {
  if (is_one_word(size, object)) {
    uint64_t found = 0;
    while (!swap_if_equal(size, object, &found, value)) {}
    if (old) __builtin_memcpy(old, &found, size);
    return;
  }
  LOCKED(LOCK_OF(object));
  for (size_t i = 0; i < size; i++) {
    uint8_t byte = object[i];
    object[i] = value[i];
    if (old) old[i] = byte;
  }
}

ATOMIC(void, load, size_t size, const void *object, void *value, int order) { read(size, object, value); }
ATOMIC(void, store, size_t size, void *object, const void *value, int order) { swap(size, object, value, NULL); }

ATOMIC(void, exchange, size_t size, void *object, const void *value, void *old, int order) {
  swap(size, object, value, old);
}

ATOMIC(bool, compare_exchange, size_t size, void *object, void *expected, const void *value, int success, int failure) {
  return swap_if_equal(size, object, expected, value);
}

#define UPDATE(bytes, type, name, expression)                                 \
  ATOMIC(type, fetch_##name##_##bytes, void *object, type value, int order) { \
    type old = 0, new;                                                        \
    do new = expression;                                                      \
    while (!swap_if_equal(bytes, object, &old, &new));                        \
    return old;                                                               \
  }                                                                           \
  ATOMIC(type, name##_fetch_##bytes, void *object, type value, int order) {   \
    type old = fetch_##name##_##bytes(object, value, order);                  \
    return expression;                                                        \
  }

#define SIZED(bytes, type)                                                                                     \
  ATOMIC(type, load_##bytes, const void *object, int order) {                                                  \
    type value;                                                                                                \
    read(bytes, object, &value);                                                                               \
    return value;                                                                                              \
  }                                                                                                            \
  ATOMIC(void, store_##bytes, void *object, type value, int order) { swap(bytes, object, (void *)&value, NULL); } \
  ATOMIC(type, exchange_##bytes, void *object, type value, int order) {                                        \
    swap(bytes, object, (void *)&value, (void *)&value);                                                       \
    return value;                                                                                              \
  }                                                                                                            \
  ATOMIC(bool, compare_exchange_##bytes, void *object, void *expected, type value, int success, int failure) { \
    return swap_if_equal(bytes, object, expected, &value);                                                     \
  }                                                                                                            \
  UPDATE(bytes, type, add, old + value)                                                                        \
  UPDATE(bytes, type, sub, old - value)                                                                        \
  UPDATE(bytes, type, and, old & value)                                                                        \
  UPDATE(bytes, type, or, old | value)                                                                         \
  UPDATE(bytes, type, xor, old ^ value)                                                                        \
  UPDATE(bytes, type, nand, ~(old & value))

SIZED(1, uint8_t)
SIZED(2, uint16_t)
SIZED(4, uint32_t)
SIZED(8, uint64_t)
SIZED(16, unsigned __int128)
