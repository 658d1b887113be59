/* Hands the kernel's signals to a callback. Nothing is ever blocked here, so the callback may leave by longjmp. */
#include "linux/syscall.h"
#include "program.h"

enum { SIGALRM = 14, IGNORED = 1 };
enum { SA_SIGINFO = 4, SA_RESTORER = 0x4000000, SA_RESTART = 0x10000000, SA_NODEFER = 0x40000000 };

typedef struct {
  int32_t signal, error, code;
} Cause;

#ifdef RETURN_FROM_SIGNAL_CODE
__asm__(".section .text.__ne_return_from_signal,\"ax\",@progbits\n"
        ".p2align 2\n"
        "__ne_return_from_signal:\n" RETURN_FROM_SIGNAL_CODE ".text\n");
void __ne_return_from_signal(void);

typedef struct {
  uint64_t handler, flags, restorer, mask;
} Action;
#define ACTION(handler, flags) {handler, flags | SA_RESTORER, (uint64_t)__ne_return_from_signal, 0}
#else
/* qemu-user 7 reads and writes a fourth word, as if there were a restorer here too. */
typedef struct {
  uint64_t handler, flags, mask, spare;
} Action;
#define ACTION(handler, flags) {handler, flags, 0}
#endif

static ne_system_interrupt callbacks[THREAD_SIGNAL + 1];

static void on_signal(int32_t signal, const Cause *cause) {
  bool is_timer = signal == SIGALRM && cause->code > 0;
  __ne_interrupt(callbacks[signal], is_timer || signal == THREAD_SIGNAL ? 0 : signal);
}

int32_t __ne_os_catch_signal(int32_t signal, ne_system_interrupt callback) {
  callbacks[signal] = callback;
  Action old, action = ACTION((uint64_t)on_signal, SA_SIGINFO | SA_RESTART | SA_NODEFER);
  int64_t outcome = SYSCALL(SYS_rt_sigaction, signal, &action, &old, sizeof action.mask);
  return outcome < 0 ? (int32_t)outcome : old.handler == IGNORED;
}
