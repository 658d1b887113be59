/* Atomics that clang turns into library calls: large ones and misaligned ones. */
#include "check.h"

typedef struct {
  int64_t a, b, c;
} Triple;

/* Older versions of clang call these for 16-byte and misaligned integers. */
unsigned __int128 fetch_add(void *, unsigned __int128, int) __asm__("__atomic_fetch_add_16");
uint32_t fetch_nand(void *, uint32_t, int) __asm__("__atomic_fetch_nand_4");
_Bool compare_exchange(void *, uint32_t *, uint32_t, int, int) __asm__("__atomic_compare_exchange_4");

int32_t ne_core_main(int32_t argc, char *argv[]) {
  static Triple shared, seen, first = {1, 2, 3}, second = {4, 5, 6};
  __atomic_store(&shared, &first, __ATOMIC_SEQ_CST);
  CHECK(!__atomic_compare_exchange(&shared, &seen, &second, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && seen.c == 3);
  CHECK(__atomic_compare_exchange(&shared, &seen, &second, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && shared.c == 6);
  __atomic_exchange(&shared, &first, &first, __ATOMIC_SEQ_CST);
  __atomic_load(&shared, &seen, __ATOMIC_SEQ_CST);
  CHECK(first.b == 5 && seen.b == 2 && !__atomic_is_lock_free(sizeof shared, &shared));

  static unsigned __int128 wide = (uint64_t)-1;
  CHECK(fetch_add(&wide, 1, __ATOMIC_SEQ_CST) == (uint64_t)-1 && wide >> 64 == 1);
  uint8_t bytes[5] = {0, 0x0f};
  uint32_t expected = 0;
  CHECK(fetch_nand(bytes + 1, 0x03, __ATOMIC_SEQ_CST) == 0x0f);
  CHECK(!compare_exchange(bytes + 1, &expected, 9, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && expected == ~3u);
  CHECK(compare_exchange(bytes + 1, &expected, 9, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && bytes[1] == 9);
  return DONE();
}
