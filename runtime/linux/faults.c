/* Reports the faults of a program that was translated with --debug, whose link starts it here. */
#include "linux/syscall.h"
#include "trace.h"

enum { SIGILL = 4, SIGTRAP = 5, SIGBUS = 7, SIGFPE = 8, SIGSEGV = 11 };
enum { SA_ONSTACK = 0x8000000 };
#define SA_RESETHAND 0x80000000

typedef struct {
  int32_t signal, error, code;
  uint64_t address;
} Cause;

/* The kernel gives the stack 8 MiB unless it is told otherwise, and one frame may reach well past that. */
#define STACK_REACH (64 << 20)
static uint64_t stack_top;

static const char *describe(int32_t signal, uint64_t address) {
  if (signal == SIGFPE) return DIVIDED_BY_ZERO ", or overflowed a division";
  if (signal == SIGILL || signal == SIGTRAP) return TRAPPED;
  if (address < NULL_ZONE) return FOLLOWED_NULL;
  return stack_top - address < STACK_REACH ? OVERFLOWED_STACK : LEFT_MEMORY;
}

/* The signal has its usual action again by now. So when the instruction is repeated, the program dies as any other does. */
static void on_fault(int32_t signal, const Cause *cause) {
  __ne_report_crash(describe(signal, cause->address), signal == SIGSEGV || signal == SIGBUS, cause->address);
  if (signal == SIGTRAP) __builtin_debugtrap();
}

_Noreturn void __real___ne_start(int64_t *stack);

/* Before the sandbox closes. */
_Noreturn void __wrap___ne_start(int64_t *stack) {
  static _Alignas(16) char spare[64 << 10];
  stack_top = (uint64_t)stack;
  SYSCALL(SYS_sigaltstack, ((uint64_t[]){(uint64_t)spare, 0, sizeof spare}), 0);
  static const int32_t signals[] = {SIGILL, SIGTRAP, SIGBUS, SIGFPE, SIGSEGV};
  for (uint64_t i = 0; i < sizeof signals / sizeof *signals; i++) {
    /* That knows the rest of this CPU's action. Each starts with the handler and the flags. */
    uint64_t action[4];
    __ne_os_catch_signal(signals[i], NULL);
    SYSCALL(SYS_rt_sigaction, signals[i], 0, action, sizeof(uint64_t));
    action[0] = (uint64_t)on_fault;
    action[1] |= SA_ONSTACK | SA_RESETHAND;
    SYSCALL(SYS_rt_sigaction, signals[i], action, 0, sizeof(uint64_t));
  }
  __real___ne_start(stack);
}
