/* The small app is a chain of modules. After compiling, each copy gets its own stamp and its own names for the parts. */
#pragma once

#include <stdint.h>

static volatile uint64_t stamp = 1;

__attribute__((weak)) uint64_t next_part(void);

static uint64_t sum_from_here(void) {
  uint64_t value = stamp;
  for (uint64_t rounds = 1 + value % 16; rounds > 0; rounds--) value = (value ^ value >> 29) * 0x9e3779b97f4a7c15;
  return value + (next_part ? next_part() : 0);
}
