/* memcpy and its kin against byte loops, at every small size, around each threshold, and at many alignments. */
#include "check.h"

typedef __SIZE_TYPE__ size_t;
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
void *memchr(const void *, int, size_t);
int memcmp(const void *, const void *, size_t), bcmp(const void *, const void *, size_t);
size_t strlen(const char *), wcslen(const __WCHAR_TYPE__ *);
void bzero(void *, size_t), __bzero(void *, size_t), memset_pattern4(void *, const void *, size_t);
void memset_pattern8(void *, const void *, size_t), memset_pattern16(void *, const void *, size_t);

/* Keeps the compiler from putting its own code in the function's place. */
#define CALL(function) ((__typeof__(function) *volatile){function})

enum { MARGIN = 160, LONGEST = 4200 };
static uint8_t original[2 * (LONGEST + MARGIN) + MARGIN], work[sizeof original];

static void reset(size_t span) {
  for (size_t i = 0; i < span; i++) ((volatile uint8_t *)work)[i] = original[i];
}

static void check_move(size_t to, size_t from, size_t size, int overlaps) {
  size_t span = (to > from ? to : from) + size + 32, wrong = 0;
  reset(span);
  CHECK((overlaps ? CALL(memmove) : CALL(memcpy))(work + to, work + from, size) == work + to);
  for (size_t i = 0; i < span; i++) wrong += work[i] != original[i - to < size ? i - to + from : i];
  CHECK(!wrong);
}

static void check_fill(size_t to, size_t size) {
  size_t span = to + size + 32, wrong = 0;
  reset(span);
  CHECK(CALL(memset)(work + to, 0x1a5, size) == work + to);
  for (size_t i = 0; i < span; i++) wrong += work[i] != (i - to < size ? 0xa5 : original[i]);
  CHECK(!wrong);
}

static void check_searches(size_t start, size_t size) {
  reset(start + size + 32);
  uint8_t *a = work + start, *b = original + start;
  work[start - 1] = a[size] = 0;
  CHECK(CALL(memcmp)(a, b, size) == 0 && CALL(bcmp)(a, b, size) == 0);
  CHECK(CALL(strlen)((char *)a) == size);
  CHECK(!CALL(memchr)(a, 0, size) && CALL(memchr)(a, 256, -1) == a + size);
  /* Going backwards leaves later differences in place, which must not count. */
  for (size_t at = size; at--; at -= at > 200 ? 37 : 0) {
    a[at] = at % 2 ? 0 : 255;
    CHECK(CALL(memcmp)(a, b, size) == a[at] - b[at] && CALL(bcmp)(a, b, size) != 0);
    CHECK(CALL(memchr)(a, a[at], size) == a + at);
  }
}

static void check_size(size_t size) {
  static const int distances[] = {0, 1, 7, 16, 33, 64, 65, 127};
  for (int i = 0; i < 8; i++) {
    size_t start = MARGIN + next_random() % 32;
    check_move(start + distances[i], start, size, 1);
    check_move(start - distances[i], start, size, 1);
    check_move(start + size + distances[i] % 32, start, size, 0);
    check_move(start, start + size + distances[i] % 32, size, 0);
    check_fill(start, size);
    if (i < 3) check_searches(start, size);
  }
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  for (size_t i = 0; i < sizeof original; i++) original[i] = (uint8_t)(1 + next_random() % 254);
  for (size_t size = 0; size <= 280; size++) check_size(size);
  for (size_t size = 2047; size < LONGEST; size += size < 2050 ? 1 : 1001) check_size(size);

  char text[] = "....................";
  memset_pattern16(text, "0123456789abcdef", 19);
  CHECK(same(text, "0123456789abcdef012."));
  memset_pattern8(text, "ABCDEFGH", 17);
  memset_pattern4(text, "wxyz", 6);
  CHECK(same(text, "wxyzwxGHABCDEFGHA12."));
  CALL(bzero)(text + 4, 1);
  CALL(__bzero)(text + 7, 2);
  CHECK(!ne_core_memory_compare(text, "wxyz\0xG\0\0B", 10));
  CHECK(CALL(wcslen)(L"wide") == 4);

  ne_core_memory_set(text, 'a', 3);
  ne_core_memory_copy(text + 3, "b", 2);
  CHECK(same(text, "aaab") && ne_core_memory_compare("a\x80", "a\x01", 2) > 0 &&
        ne_core_memory_compare("a", "b", 1) < 0);
  return DONE();
}
