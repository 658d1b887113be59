/* Signals and the timer. Windows reports both on a thread of their own, but a handler must interrupt the program, and may
 * leave by longjmp. So the sender stops the receiver, and diverts it to the handler if it is in the program's own code.
 * Inside Windows it is woken instead, and looks for signals as it comes out. */
#include "program.h"
#include "windows/system.h"

typedef struct {
  _Alignas(16) uint64_t homes[6];
  uint32_t parts, before[49];
  uint64_t instruction, after[122];
} Context;

KERNEL32(Handle, OpenThread, uint32_t access, Bool inherits, uint32_t id);
KERNEL32(int32_t, SuspendThread, Handle thread);
KERNEL32(Bool, GetThreadContext, Handle thread, Context *context);
KERNEL32(Bool, SetThreadContext, Handle thread, const Context *context);
KERNEL32(Bool, QueueUserAPC, WINAPI void (*function)(uint64_t), Handle thread, uint64_t argument);
KERNEL32(Bool, SetConsoleCtrlHandler, WINAPI Bool (*handler)(uint32_t), Bool adds);
KERNEL32(Bool, CancelWaitableTimer, Handle timer);

/* By signal. The other two are numbers that no signal from outside has here, and their callbacks get 0. */
enum { TIMER = 0, FROM_PROGRAM = 31 };
static ne_system_interrupt callbacks[32];

extern const char __ehdr_start[], _end[];

void __ne_run_handlers(void) {
  uint32_t error = GetLastError(), *pending = &this_thread()->pending;
  for (uint32_t signals; (signals = __atomic_load_n(pending, __ATOMIC_SEQ_CST));) {
    int32_t signal = __builtin_ctz(signals);
    /* It may be diverted here too, and have dealt with this one by now. */
    if (__atomic_fetch_and(pending, ~(1u << signal), __ATOMIC_SEQ_CST) >> signal & 1) {
      __ne_interrupt(callbacks[signal], signal == FROM_PROGRAM ? 0 : signal);
    }
  }
  SetLastError(error);
}

#define SAVED(each) each(rax) each(rcx) each(rdx) each(rsi) each(rdi) each(r8) each(r9) each(r10) each(r11) each(rbp)
#define RESTORED(each) each(rbp) each(r11) each(r10) each(r9) each(r8) each(rdi) each(rsi) each(rdx) each(rcx) each(rax)
#define PUSH(name) "push %" #name "\n"
#define POP(name) "pop %" #name "\n"

/* Calls the above between any two instructions, and returns to Thread.interrupted_at. It reads the top of the stack
 * before it writes below, since the interrupted code may have been about to probe that page. */
_Static_assert(THREAD_SLOT == (0x1670 - 0x1480) / 8, "");
__asm__(".section .text.__ne_diversion,\"ax\",@progbits\n"
        "__ne_diversion:\n"
        "pushq (%rsp)\n"
        "pushfq\n" SAVED(PUSH)
        "mov %gs:0x1670, %rax\n"
        "xor %ecx, %ecx\n"
        "xchg (%rax), %rcx\n"
        "mov %rcx, 88(%rsp)\n"
        "mov %rsp, %rbp\n"
        "sub $512, %rsp\n"
        "and $-16, %rsp\n"
        "fxsave (%rsp)\n"
        "call __ne_run_handlers\n"
        "fxrstor (%rsp)\n"
        "mov %rbp, %rsp\n" RESTORED(POP)
        "popfq\n"
        "ret\n"
        ".text\n");
void __ne_diversion(void);

static void divert(Thread *thread) {
  enum { CONTROL_REGISTERS = 0x100001 };
  Context context;
  context.parts = CONTROL_REGISTERS;
  __ne_hold(&__ne_stopping);
  SuspendThread(thread->handle);
  /* It has surely stopped only once it has been asked where it is. */
  if (GetThreadContext(thread->handle, &context) && context.instruction >= (uint64_t)__ehdr_start &&
      context.instruction < (uint64_t)_end && thread->may_be_diverted && !thread->locks_held && !thread->interrupted_at) {
    thread->interrupted_at = context.instruction;
    context.instruction = (uint64_t)__ne_diversion;
    if (!SetThreadContext(thread->handle, &context)) thread->interrupted_at = 0;
  }
  ResumeThread(thread->handle);
  __ne_let_go(&__ne_stopping);
}

static WINAPI void do_nothing(uint64_t argument) {}

/* Returns once the thread has taken it, or has ended, or the tries have run out. Each is about a millisecond. */
static void send(Thread *thread, int32_t signal, uint64_t tries) {
  __atomic_fetch_or(&thread->pending, 1u << signal, __ATOMIC_SEQ_CST);
  if (thread == this_thread()) return __ne_run_handlers();
  QueueUserAPC(do_nothing, thread->handle, 0);
  for (uint64_t patience = MILLISECOND / 16; tries-- && WaitForSingleObjectEx(thread->handle, 0, false);) {
    const volatile uint32_t *word = thread->waits_on;
    if (word) RtlWakeAddressAll(word);
    divert(thread);
    __ne_pause(patience);
    if (!(__atomic_load_n(&thread->pending, __ATOMIC_SEQ_CST) >> signal & 1)) return;
    if (patience < MILLISECOND) patience *= 2;
  }
}

static void listen_for(int32_t signal, ne_system_interrupt callback) {
  enum { THREAD_ALL_ACCESS = 0x1fffff };
  if (!__ne_first_thread.handle) __ne_first_thread.handle = OpenThread(THREAD_ALL_ACCESS, false, __ne_first_thread_id);
  __ne_handle_signals = __ne_run_handlers;
  callbacks[signal] = callback;
}

/* One that is stuck in a write finds the signal afterwards. */
void __ne_send_from_program(Thread *thread, ne_system_interrupt callback) {
  listen_for(FROM_PROGRAM, callback);
  send(thread, FROM_PROGRAM, 1000);
}

static WINAPI Bool on_console_event(uint32_t event) {
  enum { CONTROL_C, CONTROL_BREAK, WINDOW_CLOSED };
  static const uint8_t SIGNALS[] = {[CONTROL_C] = SIGINT, [CONTROL_BREAK] = SIGQUIT, [WINDOW_CLOSED] = SIGHUP};
  int32_t signal = event <= WINDOW_CLOSED ? SIGNALS[event] : SIGTERM;
  if (!callbacks[signal]) return false;
  send(&__ne_first_thread, signal, UINT64_MAX);
  /* Windows would end the program on return. It does so anyway after a few seconds. */
  if (event >= WINDOW_CLOSED) WaitForSingleObjectEx(THIS_PROCESS, INFINITE, false);
  return true;
}

int32_t __ne_os_catch_signal(int32_t signal, ne_system_interrupt callback) {
  static bool is_listening;
  if (signal == SIGPIPE) return __ne_on_broken_pipe = callback, false;
  if (signal != FROM_PROGRAM) listen_for(signal, callback);
  if (!is_listening) is_listening = SetConsoleCtrlHandler(on_console_event, true);
  return false;
}

static volatile uint64_t deadline;

static WINAPI uint32_t watch_timer(void *timer) {
  enum { TICK = 20 * MILLISECOND };
  while (WaitForSingleObjectEx((Handle)timer, INFINITE, false) == 0) {
    /* Timers go by a coarser clock than the program's, and so may be early. */
    uint64_t left = deadline - monotonic_time();
    if (left < TICK) __ne_os_sleep(left);
    send(&__ne_first_thread, TIMER, UINT64_MAX);
  }
  return 0;
}

int32_t __ne_os_interrupt_after(uint64_t nanoseconds, ne_system_interrupt callback) {
  static Handle timer, watcher;
  listen_for(TIMER, callback);
  if (!timer && !(timer = __ne_create_timer())) return -ENOMEM;
  if (!watcher && !(watcher = CreateThread(NULL, 0, watch_timer, (void *)timer, 0, NULL))) return -ENOMEM;
  deadline = monotonic_time() + nanoseconds;
  if (nanoseconds) __ne_set_timer(timer, nanoseconds);
  else CancelWaitableTimer(timer);
  return 0;
}
