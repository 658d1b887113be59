/* Windows' own threads, on stacks that it makes. */
#include "program.h"
#include "windows/system.h"

KERNEL32(void, ExitThread, uint32_t code);
KERNEL32(Bool, SwitchToThread, void);
KERNEL32(void *, LocalAlloc, uint32_t flags, uint64_t size);
KERNEL32(void *, LocalFree, void *memory);
/* What WaitOnAddress and its kin call, with a finer time. */
IMPORT("ntdll", int32_t, RtlWaitOnAddress, const volatile void *word, const void *expected, uint64_t size,
       const int64_t *due);
IMPORT("ntdll", void, RtlWakeAddressSingle, const volatile void *word);

/* For Windows' own calls, its guard pages, and handling an overflow. */
enum { SPARE_STACK = 2 * GRANULE };

static WINAPI uint32_t begin(void *argument) {
  OsThread *thread = argument;
  thread->stack = __ne_prepare_stack() - thread->stack_size;
  SLOTS[OFFSET_SLOT] = (uint64_t)thread->offset;
  SLOTS[THREAD_SLOT] = thread->handle;
  this_thread()->may_be_diverted = true;
  __ne_run_thread(thread);
}

int32_t __ne_os_start_thread(OsThread *thread) {
  enum { ZEROED = 0x40, SUSPENDED = 4 };
  Thread *made = LocalAlloc(ZEROED, sizeof *made);
  if (!made) return -ENOMEM;
  thread->handle = (uint64_t)made;
  uint64_t size = thread->stack_size + SPARE_STACK;
  Handle handle = made->handle = CreateThread(NULL, size, begin, thread, SUSPENDED | SIZE_IS_THE_LIMIT, NULL);
  if (handle) ResumeThread(handle);
  else LocalFree(made);
  return handle ? 0 : -EAGAIN;
}

/* The first thread stays, since signals from outside go to it. */
_Noreturn void __ne_os_exit_thread(void) {
  while (this_thread() == &__ne_first_thread) __ne_pause(UINT64_MAX);
  ExitThread(0);
  __builtin_trap();
}

void __ne_os_reap_thread(OsThread *thread) {
  Thread *made = (Thread *)thread->handle;
  WaitForSingleObjectEx(made->handle, INFINITE, false);
  CloseHandle(made->handle);
  LocalFree(made);
}

int32_t __ne_os_interrupt_thread(OsThread *thread, ne_system_interrupt callback) {
  __ne_send_from_program(thread ? (Thread *)thread->handle : &__ne_first_thread, callback);
  return 0;
}

int32_t __ne_os_wait(const volatile uint32_t *word, uint32_t expected, int64_t patience) {
  enum { TIMED_OUT = 0x102 };
  int64_t from_now = -(patience / 100 + 1);
  this_thread()->waits_on = word;
  int32_t status = RtlWaitOnAddress(word, &expected, sizeof expected, patience == FOR_EVER ? NULL : &from_now);
  this_thread()->waits_on = NULL;
  handle_signals();
  return status == TIMED_OUT ? -ETIMEDOUT : 0;
}

/* Windows does not say how many it woke. */
int32_t __ne_os_wake(const volatile uint32_t *word, int32_t count) {
  if (count == 1) RtlWakeAddressSingle(word);
  else RtlWakeAddressAll(word);
  return 0;
}

void __ne_os_yield(void) { SwitchToThread(); }
