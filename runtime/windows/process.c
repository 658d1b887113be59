/* Clocks, waiting, random bytes and the end. */
#include "windows/system.h"

KERNEL32(void, ExitProcess, uint32_t code);
KERNEL32(void, GetSystemTimePreciseAsFileTime, int64_t *steps);
KERNEL32(Bool, QueryPerformanceCounter, uint64_t *ticks);
KERNEL32(Bool, QueryPerformanceFrequency, uint64_t *ticks);
KERNEL32(Bool, GetProcessTimes, Handle process, int64_t *start, int64_t *end, int64_t *kernel, int64_t *user);
KERNEL32(Bool, GetThreadTimes, Handle thread, int64_t *start, int64_t *end, int64_t *kernel, int64_t *user);
KERNEL32(Bool, GetProcessAffinityMask, Handle process, uint64_t *allowed, uint64_t *all);
KERNEL32(Handle, CreateWaitableTimerExW, void *security, const Wide *name, uint32_t flags, uint32_t access);
KERNEL32(Bool, SetWaitableTimer, Handle timer, const int64_t *due, int32_t period, void *routine, void *data, Bool wake);
KERNEL32(void, AcquireSRWLockExclusive, Lock *lock);
KERNEL32(void, ReleaseSRWLockExclusive, Lock *lock);
/* Documented as RtlGenRandom. */
IMPORT("advapi32", bool, SystemFunction036, void *buffer, uint32_t size);

Thread __ne_first_thread;
uint32_t __ne_first_thread_id;
void (*__ne_handle_signals)(void);
ne_system_interrupt __ne_on_broken_pipe;
Lock __ne_stopping;

_Noreturn void __ne_os_exit(int32_t code) {
  __ne_hold(&__ne_stopping);
  ExitProcess((uint32_t)code);
  __builtin_trap();
}

int32_t __ne_os_clock(int32_t clock, uint64_t *nanoseconds) {
  if (clock == CLOCK_SYSTEM) {
    int64_t steps;
    GetSystemTimePreciseAsFileTime(&steps);
    *nanoseconds = nanoseconds_from(steps);
  } else if (clock == CLOCK_MONOTONIC) {
    uint64_t ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    *nanoseconds = ticks / rate * SECOND + ticks % rate * SECOND / rate;
  } else {
    int64_t start, end, kernel, user;
    if (clock == CLOCK_CPU) GetProcessTimes(THIS_PROCESS, &start, &end, &kernel, &user);
    else GetThreadTimes(THIS_THREAD, &start, &end, &kernel, &user);
    *nanoseconds = (uint64_t)(kernel + user) * 100;
  }
  return 0;
}

Handle __ne_create_timer(void) {
  enum { HIGH_RESOLUTION = 2, TIMER_ALL_ACCESS = 0x1f0003 };
  return CreateWaitableTimerExW(NULL, NULL, HIGH_RESOLUTION, TIMER_ALL_ACCESS)
             ?: CreateWaitableTimerExW(NULL, NULL, 0, TIMER_ALL_ACCESS);
}

void __ne_set_timer(Handle timer, uint64_t nanoseconds) {
  int64_t from_now = -(int64_t)(nanoseconds / 100 + 1);
  SetWaitableTimer(timer, &from_now, 0, NULL, NULL, false);
}

void __ne_pause(uint64_t nanoseconds) {
  Handle timer = __ne_create_timer();
  __ne_set_timer(timer, nanoseconds);
  WaitForSingleObjectEx(timer, INFINITE, true);
  CloseHandle(timer);
  handle_signals();
}

int32_t __ne_os_sleep(uint64_t nanoseconds) {
  for (uint64_t start = monotonic_time(), slept = 0; slept < nanoseconds; slept = monotonic_time() - start) {
    __ne_pause(nanoseconds - slept);
  }
  return 0;
}

int64_t __ne_os_random(void *buffer, uint64_t size) {
  if (size > INT32_MAX) size = INT32_MAX;
  return SystemFunction036(buffer, (uint32_t)size) ? (int64_t)size : -EIO;
}

int32_t __ne_os_count_cpus(void) {
  uint64_t allowed = 0, all;
  GetProcessAffinityMask(THIS_PROCESS, &allowed, &all);
  /* None is given for a process that spans several groups of 64. */
  return __builtin_popcountll(allowed) ?: 64;
}

void __ne_hold(Lock *lock) {
  if (this_thread()) this_thread()->locks_held++;
  AcquireSRWLockExclusive(lock);
}

void __ne_let_go(Lock *lock) {
  ReleaseSRWLockExclusive(lock);
  if (this_thread()) this_thread()->locks_held--;
}
