#include "portable/entry.h"

static uint32_t count_cpus(uint64_t *result) {
  succeed(result);
  return (uint32_t)__ne_os_count_cpus();
}
ENTRY(ne_system_count_cpus, count_cpus);
