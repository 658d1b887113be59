/* Waiting for another thread. A program that cannot start one only sleeps, and needs no more of the sandbox for it. */
#include "portable/entry.h"

#pragma weak __ne_os_wait
#pragma weak __ne_os_wake
#pragma weak __ne_os_yield
#pragma weak __ne_os_interrupt_thread

static ne_core_bool wait_at(uint64_t *result, const volatile uint32_t *word, uint32_t expected, uint64_t nanoseconds) {
  succeed(result);
  bool is_endless = nanoseconds > INT64_MAX;
  if (__ne_os_wait) return __ne_os_wait(word, expected, is_endless ? FOR_EVER : (int64_t)nanoseconds) != -ETIMEDOUT;
  if (*word != expected) return true;
  __ne_os_sleep(is_endless ? INT64_MAX / 2 : nanoseconds);
  return is_endless;
}
ENTRY(ne_system_wait_at, wait_at);

static uint32_t wake_at(uint64_t *result, const volatile uint32_t *word, uint32_t count) {
  succeed(result);
  int32_t woken = __ne_os_wake && count ? __ne_os_wake(word, count > INT32_MAX ? INT32_MAX : (int32_t)count) : 0;
  return woken < 0 ? 0 : (uint32_t)woken;
}
ENTRY(ne_system_wake_at, wake_at);

static void yield(uint64_t *result) {
  succeed(result);
  if (__ne_os_yield) __ne_os_yield();
}
ENTRY(ne_system_yield, yield);

static void interrupt_thread(uint64_t *result, void *handle, ne_system_interrupt callback) {
  if (!require(result, callback)) return;
  __ne_report_system(result, __ne_os_interrupt_thread ? __ne_os_interrupt_thread(handle, callback) : -ENOSYS);
}
ENTRY(ne_system_interrupt_thread, interrupt_thread);
