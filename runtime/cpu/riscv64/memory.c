/* memcpy and its kin, in words where both sides can be aligned. Many RISC-V CPUs trap to the kernel for any other word. */
#include "short-memory.h"

typedef uint64_t __attribute__((may_alias)) Word;
#define AT(address) (*(Word *)(address))

static inline bool is_aligned(const void *address) { return (uintptr_t)address % 8 == 0; }
static inline bool align_alike(const void *a, const void *b) { return ((uintptr_t)a ^ (uintptr_t)b) % 8 == 0; }

static void *move(void *destination, const void *source, size_t size) {
  uint8_t *to = destination;
  const uint8_t *from = source;
  bool by_words = align_alike(to, from);
  if ((uintptr_t)to - (uintptr_t)from >= size) {
    for (; size && !(by_words && is_aligned(to)); size--) *to++ = *from++;
    for (; size >= 8; size -= 8, to += 8, from += 8) AT(to) = AT(from);
    while (size--) *to++ = *from++;
  } else {
    for (; size && !(by_words && is_aligned(to + size)); size--) to[size - 1] = from[size - 1];
    for (; size >= 8; size -= 8) AT(to + size - 8) = AT(from + size - 8);
    while (size--) to[size] = from[size];
  }
  return destination;
}
EXPORT_AS(memcpy, move);
EXPORT_AS(memmove, move);

static void *fill(void *destination, int value, size_t size) {
  uint8_t *to = destination;
  for (; size && !is_aligned(to); size--) *to++ = (uint8_t)value;
  for (; size >= 8; size -= 8, to += 8) AT(to) = (uint8_t)value * EVERY_BYTE;
  while (size--) *to++ = (uint8_t)value;
  return destination;
}
EXPORT_AS(memset, fill);

static int compare(const void *first, const void *second, size_t size) {
  const uint8_t *a = first, *b = second;
  if (is_aligned(a) && is_aligned(b)) {
    for (; size >= 8 && AT(a) == AT(b); size -= 8) a += 8, b += 8;
  }
  for (; size; size--, a++, b++) {
    if (*a != *b) return *a - *b;
  }
  return 0;
}
EXPORT_AS(memcmp, compare);
EXPORT_AS(bcmp, compare);

/* An aligned word never crosses into another page, so it is safe to read past the end of the string. */
static size_t measure(const char *text) {
  const char *at = text;
  while (!is_aligned(at) && *at) at++;
  if (*at) {
    while (!zero_bytes(AT(at))) at += 8;
    while (*at) at++;
  }
  return (size_t)(at - text);
}
EXPORT_AS(strlen, measure);
