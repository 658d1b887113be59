/* The CPUs are counted before the sandbox closes, so that asking needs no rule. */
#include "linux/sandbox.h"
#include "linux/syscall.h"

static int32_t count;

void __ne_keep_cpu_count(void) {
  uint64_t set[128];
  int64_t size = SYSCALL(SYS_sched_getaffinity, 0, sizeof set, set);
#pragma clang loop vectorize(disable) unroll(disable)
  for (int64_t word = 0; word < size / 8; word++) {
    for (uint64_t bits = set[word]; bits; bits >>= 1) count += bits & 1;
  }
}

int32_t __ne_os_count_cpus(void) { return count ?: 1; }
