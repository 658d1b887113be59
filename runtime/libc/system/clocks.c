/* Clocks and sleeping. */
#include "descriptors.h"

#include <stddef.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/times.h>
#include <time.h>

#include "waiting.h"

#define TICK (NANOSECONDS / 100)

static long read_clock(int clock) {
  switch (clock) {
  case CLOCK_REALTIME:
  case CLOCK_REALTIME_COARSE: return ne_time_system(0);
  case CLOCK_MONOTONIC:
  case CLOCK_MONOTONIC_RAW:
  case CLOCK_MONOTONIC_COARSE:
  case CLOCK_BOOTTIME: return ne_time_high_frequency_monotonic(0);
  case CLOCK_PROCESS_CPUTIME_ID: return ne_system_cpu_time(0);
  case CLOCK_THREAD_CPUTIME_ID: return ne_system_thread_cpu_time(0);
  default: return -EINVAL;
  }
}

long __do_clock_gettime(int clock, struct timespec *out) {
  long now = read_clock(clock);
  if (now < 0) return now;
  look_for_signals();
  *out = (struct timespec){now / NANOSECONDS, now % NANOSECONDS};
  return 0;
}

long __do_clock_getres(int clock, struct timespec *out) {
  if (read_clock(clock) < 0) return -EINVAL;
  if (out) *out = (struct timespec){.tv_nsec = 1};
  return 0;
}

long __do_clock_nanosleep(int clock, int flags, const struct timespec *time, struct timespec *left) {
  long now = read_clock(clock);
  if (now < 0 || !is_valid_time(time)) return -EINVAL;
  long duration = nanoseconds_in(time) - (flags & TIMER_ABSTIME ? now : 0);
  if (duration <= 0) return is_cancelled() ? -EINTR : 0;
  if (!__doze) return ne_system_sleep(0, duration), 0;

  uint64_t deadline = monotonic_time() + duration;
  long error = finish_waiting((struct wait){.deadline = deadline, .ignores_pipes = true}), rest = deadline - monotonic_time();
  if (rest < 0) rest = 0;
  if (error && left && !(flags & TIMER_ABSTIME)) *left = (struct timespec){rest / NANOSECONDS, rest % NANOSECONDS};
  return error;
}

long __do_times(struct tms *out) {
  if (out) *out = (struct tms){.tms_utime = ne_system_cpu_time(0) / TICK};
  return ne_time_high_frequency_monotonic(0) / TICK;
}

long __do_getrusage(int who, struct rusage *out) {
  /* musl's struct ends in spare room that a caller compiled against glibc has not got. */
  memset(out, 0, offsetof(struct rusage, __reserved));
  uint64_t used = who == RUSAGE_CHILDREN ? 0 : who == RUSAGE_THREAD ? ne_system_thread_cpu_time(0) : ne_system_cpu_time(0);
  out->ru_utime = (struct timeval){used / NANOSECONDS, used % NANOSECONDS / 1000};
  return 0;
}
