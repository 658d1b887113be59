/* Clocks and sleep. */
#include "ne_time/ne_time.h"
#include "portable/entry.h"

static uint64_t read_clock(uint64_t *result, int32_t clock) {
  uint64_t nanoseconds;
  return __ne_report_system(result, __ne_os_clock(clock, &nanoseconds)) ? nanoseconds : 0;
}

static uint64_t system_time(uint64_t *result) { return read_clock(result, CLOCK_SYSTEM); }
ENTRY(ne_time_system, system_time);

static uint64_t monotonic_time(uint64_t *result) { return read_clock(result, CLOCK_MONOTONIC); }
ENTRY(ne_time_high_frequency_monotonic, monotonic_time);

static uint64_t cpu_time(uint64_t *result) { return read_clock(result, CLOCK_CPU); }
ENTRY(ne_system_cpu_time, cpu_time);

static uint64_t thread_cpu_time(uint64_t *result) { return read_clock(result, CLOCK_THREAD_CPU); }
ENTRY(ne_system_thread_cpu_time, thread_cpu_time);

static void sleep(uint64_t *result, uint64_t nanoseconds) { __ne_report_system(result, __ne_os_sleep(nanoseconds)); }
ENTRY(ne_system_sleep, sleep);
