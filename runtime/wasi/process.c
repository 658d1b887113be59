#include "wasi/wasi.h"

_Noreturn void __ne_os_exit(int32_t code) { __ne_wasi_proc_exit(code); }

static int32_t ask_clock(int32_t clock, uint64_t *nanoseconds) {
  return __ne_outcome(__ne_wasi_clock_time_get(clock, 1, address_of(nanoseconds)));
}

/* Some hosts have no processor clock, or one that stays at 0. Time since the first asking stands in for it. */
int32_t __ne_os_clock(int32_t clock, uint64_t *nanoseconds) {
  static uint64_t first_asked;
  if (clock < CLOCK_CPU) return ask_clock(clock, nanoseconds);
  if (!first_asked && ask_clock(CLOCK_CPU, nanoseconds) == 0 && *nanoseconds) return 0;
  int32_t outcome = ask_clock(CLOCK_MONOTONIC, nanoseconds);
  if (outcome < 0) return outcome;
  if (!first_asked) first_asked = *nanoseconds;
  *nanoseconds -= first_asked;
  return 0;
}

int64_t __ne_os_random(void *buffer, uint64_t size) {
  uint8_t low[4096];
  if (size > sizeof low) size = sizeof low;
  int32_t outcome = __ne_outcome(__ne_wasi_random_get(address_of(low), (uint32_t)size));
  if (outcome < 0) return outcome;
  __builtin_memcpy(buffer, low, size);
  return (int64_t)size;
}

int32_t __ne_os_count_cpus(void) { return 1; }
