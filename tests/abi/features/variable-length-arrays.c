#include "../print.h"

OPAQUE static int64_t trace(int32_t size, int32_t grid[size][size]) {
  int64_t total = 0;
  for (int32_t i = 0; i < size; i++) total += grid[i][i];
  return total;
}

FEATURE(variable_length_arrays) {
  int64_t total = 0;
  /* 40 MB in all, so the stack must be given back each time. */
  for (int32_t round = 0; round < 1000; round++) {
    int32_t size = 100 + round % 3 * one, grid[size][size];
    for (int32_t i = 0; i < size; i++) grid[i][i] = i + round;
    total += trace(size, grid);
  }
  show("traces", total);
  _Alignas(256) char aligned[3];
  char *volatile address = aligned;
  show("misalignment", (int64_t)((uint64_t)address % 256));
}
