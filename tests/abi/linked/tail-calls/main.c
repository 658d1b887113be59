#include "../../print.h"

OPAQUE static int64_t count_odd(int64_t left, int64_t total);

OPAQUE static int64_t count_even(int64_t left, int64_t total) {
  if (left == 0) return total;
  __attribute__((musttail)) return count_odd(left - 1, total + 2);
}

OPAQUE static int64_t count_odd(int64_t left, int64_t total) {
  __attribute__((musttail)) return count_even(left - 1, total + 1);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  show("ten million calls deep", count_even(10000000 * one, 0));
  return 0;
}
