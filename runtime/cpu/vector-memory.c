/* memcpy and its kin, in the 16-byte vectors that every x86-64 and arm64 CPU has. */
#include "short-memory.h"

typedef uint8_t __attribute__((vector_size(16), may_alias, aligned(1))) Vector;
#define AT(address) (*(Vector *)(address))

#ifdef __x86_64__
/* From here on the CPU's string instructions win, despite their cost to start. */
enum { STRING_THRESHOLD = 2048 };

enum { BITS_PER_LANE = 1 };
static inline uint64_t lanes_set(Vector lanes) {
  return (uint32_t)__builtin_ia32_pmovmskb128((char __attribute__((vector_size(16))))lanes);
}
#else
enum { BITS_PER_LANE = 4 };
static inline uint64_t lanes_set(Vector lanes) {
  typedef uint16_t __attribute__((vector_size(16))) Pairs;
  typedef uint8_t __attribute__((vector_size(8))) Nibbles;
  return (uint64_t)__builtin_convertvector((Pairs)lanes >> 4, Nibbles);
}
#endif

static inline size_t first_lane(uint64_t lanes) { return (size_t)__builtin_ctzll(lanes) / BITS_PER_LANE; }

typedef struct {
  Vector a, b, c, d;
} Block;

static inline Block load_block(const uint8_t *from) {
  return (Block){AT(from), AT(from + 16), AT(from + 32), AT(from + 48)};
}

static inline void store_block(uint8_t *to, Block block) {
  AT(to) = block.a;
  AT(to + 16) = block.b;
  AT(to + 32) = block.c;
  AT(to + 48) = block.d;
}

/* More than 64 bytes. Both ends are read first and written last, which lets the loop use aligned stores. */
static inline void move_long(uint8_t *to, const uint8_t *from, size_t size) {
  size_t ahead = (uintptr_t)to - (uintptr_t)from;
#ifdef __x86_64__
  if (size >= STRING_THRESHOLD && ahead >= size && -ahead >= size) {
    __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
    return;
  }
#endif
  Block head = load_block(from), tail = load_block(from + size - 64);
  if (size > 128 && ahead >= size) {
    for (size_t at = 64 - (uintptr_t)to % 16; at < size - 64; at += 64) store_block(to + at, load_block(from + at));
  } else if (size > 128) {
    for (size_t end = size - 64 + -(uintptr_t)(to + size) % 16; end > 64; end -= 64) {
      store_block(to + end - 64, load_block(from + end - 64));
    }
  }
  store_block(to, head);
  store_block(to + size - 64, tail);
}

static void *move(void *destination, const void *source, size_t size) {
  uint8_t *to = destination;
  const uint8_t *from = source;
  if (size <= 16) {
    move_short(to, from, size);
  } else if (size <= 32) {
    Vector head = AT(from), tail = AT(from + size - 16);
    AT(to) = head;
    AT(to + size - 16) = tail;
  } else if (size <= 64) {
    Block ends = {AT(from), AT(from + 16), AT(from + size - 32), AT(from + size - 16)};
    AT(to) = ends.a;
    AT(to + 16) = ends.b;
    AT(to + size - 32) = ends.c;
    AT(to + size - 16) = ends.d;
  } else {
    move_long(to, from, size);
  }
  return destination;
}
EXPORT_AS(memcpy, move);
EXPORT_AS(memmove, move);

static void *fill(void *destination, int value, size_t size) {
  uint8_t *to = destination;
  if (size <= 16) {
    fill_short(to, (uint8_t)value, size);
    return destination;
  }
#ifdef __x86_64__
  if (size >= STRING_THRESHOLD) {
    __asm__ volatile("rep stosb" : "+D"(to), "+c"(size) : "a"(value) : "memory");
    return destination;
  }
#endif
  Vector lanes = (Vector){0} + (uint8_t)value;
  AT(to) = AT(to + size - 16) = lanes;
  if (size > 64) {
    Block block = {lanes, lanes, lanes, lanes};
    for (size_t at = 16 - (uintptr_t)to % 16; at < size - 64; at += 64) store_block(to + at, block);
    store_block(to + size - 64, block);
  } else if (size > 32) {
    AT(to + 16) = AT(to + size - 32) = lanes;
  }
  return destination;
}
EXPORT_AS(memset, fill);

static int compare(const void *first, const void *second, size_t size) {
  const uint8_t *a = first, *b = second;
  if (size <= 16) return compare_short(a, b, size);
  size_t at = 0;
  for (; size - at > 64; at += 64) {
    Block x = load_block(a + at), y = load_block(b + at);
    if (lanes_set((Vector)(((x.a ^ y.a) | (x.b ^ y.b) | (x.c ^ y.c) | (x.d ^ y.d)) != 0))) break;
  }
  for (;; at += 16) {
    if (at > size - 16) at = size - 16;
    uint64_t different = lanes_set((Vector)(AT(a + at) != AT(b + at)));
    if (different) return a[at + first_lane(different)] - b[at + first_lane(different)];
    if (at == size - 16) return 0;
  }
}
EXPORT_AS(memcmp, compare);
EXPORT_AS(bcmp, compare);

/* An aligned vector never crosses into another page, so it is safe to read past either end of the string. */
static size_t measure(const char *text) {
  uintptr_t start = (uintptr_t)text, at = start & -(uintptr_t)16;
  uint64_t zeros = lanes_set((Vector)(AT(at) == 0)) >> (start - at) * BITS_PER_LANE;
  if (zeros) return first_lane(zeros);
  do {
    at += 16;
  } while (!(zeros = lanes_set((Vector)(AT(at) == 0))));
  return at + first_lane(zeros) - start;
}
EXPORT_AS(strlen, measure);
