#include "../print.h"

static _Thread_local int32_t local_count = 5;
_Thread_local int64_t local_table[3];

FEATURE(threads) {
  local_count += one;
  local_table[one] = 7;
  show("thread_local", local_count + local_table[1]);

  static int32_t word = 10;
  int32_t expected = 11;
  show("fetch add", __atomic_fetch_add(&word, one, __ATOMIC_SEQ_CST));
  show("exchange", __atomic_compare_exchange_n(&word, &expected, 20, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));
  show("failed exchange", __atomic_compare_exchange_n(&word, &expected, 30, 0, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED));
  show("nand", __atomic_nand_fetch(&word, expected + 1, __ATOMIC_RELAXED));
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
  static _Atomic double real = 1.5;
  real += one;
  show_bits("atomic double", real);
}
