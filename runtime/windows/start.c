/* The first code to run, and the last after a fault. */
#include "program.h"
#include "text.h"
#include "trace.h"
#include "windows/files.h"
#include "windows/start.h"

KERNEL32(uint32_t, SetErrorMode, uint32_t mode);
KERNEL32(uint32_t, TlsAlloc, void);
KERNEL32(Bool, SetThreadStackGuarantee, uint32_t *size);
KERNEL32(void, GetCurrentThreadStackLimits, uint8_t **lowest, uint8_t **highest);
KERNEL32(Bool, VirtualProtect, void *address, uint64_t size, uint32_t protection, uint32_t *previous);
KERNEL32(uint32_t, GetCurrentThreadId, void);
KERNEL32(Bool, TerminateProcess, Handle process, uint32_t code);

/* portable/ refers to these only weakly, which alone would not bring them out of the archive. */
__asm__(".globl __ne_os_true_name, __ne_os_local_zone");

/* Only a program that was translated with --debug has it. */
#pragma weak __ne_report_crash

/* As on Linux. */
enum { EXIT_NOT_CONFINED = 125 };

static void refuse_if_asked_to_confine(void) {
  const char *mode = __ne_variable("NE_SANDBOX");
  if (!mode || !*mode || text_equal(mode, "auto")) return;
  __ne_print(STANDARD_ERROR, "ne: cannot confine this program: on Windows NE_SANDBOX can only be auto; "
                             "run the wasm build instead\n");
  __ne_os_exit(EXIT_NOT_CONFINED);
}

/* They are handed out in order, and Windows has a thousand more for others. */
static void take_slots(void) {
  uint32_t slot;
  while ((slot = TlsAlloc()) < THREAD_SLOT) {}
  if (slot != THREAD_SLOT || TlsAlloc() != OFFSET_SLOT) {
    SLOTS[THREAD_SLOT] = SLOTS[OFFSET_SLOT] = 0;
    __ne_fatal("the libraries that were loaded into this program have taken its thread-local storage");
  }
  SLOTS[THREAD_SLOT] = (uint64_t)&__ne_first_thread;
  __ne_first_thread.may_be_diverted = true;
  __ne_first_thread_id = GetCurrentThreadId();
}

uint8_t *__ne_prepare_stack(void) {
  enum { ROOM = GRANULE / 2, GUARDED = 0x104 };
  uint8_t *lowest, *highest;
  GetCurrentThreadStackLimits(&lowest, &highest);
  SetThreadStackGuarantee(&(uint32_t){ROOM});
  /* Wine's stacks are all there from the start, with no guard page above that room. On Windows this fails. */
  VirtualProtect(lowest + ROOM, 1, GUARDED, &(uint32_t){0});
  return highest;
}

WINAPI _Noreturn void _start(void) {
  /* Or looking at an empty drive would open a dialog. */
  enum { FAIL_CRITICAL_ERRORS = 1 };
  SetErrorMode(FAIL_CRITICAL_ERRORS);
  take_slots();
  __ne_prepare_stack();
  __ne_read_environment();
  refuse_if_asked_to_confine();
  char **argv;
  int32_t argc = __ne_read_arguments(&argv);
  __ne_run(argc, argv);
}

typedef struct {
  uint32_t code, flags;
  uint64_t before[4], address;
} Exception;

/* The program's code has no unwind data. The executable describes all of it as one function with this handler, so Windows
 * never has to look past the first of its frames. The exit code is what a shell reports on Linux. */
WINAPI __attribute__((retain, used)) _Noreturn void __ne_on_fault(const Exception *exception) {
  enum : uint32_t { BREAKPOINT = 0x80000003, ACCESS = 0xc0000005, ILLEGAL = 0xc000001d, OVERFLOW = 0xc00000fd };
  enum : uint32_t { FIRST_ARITHMETIC = 0xc000008d, LAST_ARITHMETIC = 0xc0000095 };
  uint32_t code = exception->code, moved;
  bool is_arithmetic = code >= FIRST_ARITHMETIC && code <= LAST_ARITHMETIC;
  int32_t signal = code == ILLEGAL ? SIGILL : code == BREAKPOINT ? SIGTRAP : is_arithmetic ? SIGFPE : SIGSEGV;
  const char *cause = signal == SIGFPE    ? DIVIDED_BY_ZERO
                      : signal != SIGSEGV ? TRAPPED
                      : code == OVERFLOW  ? OVERFLOWED_STACK
                      : code == ACCESS && exception->address < NULL_ZONE ? FOLLOWED_NULL : LEFT_MEMORY;
  if (__ne_report_crash) {
    __ne_report_crash(cause, code == ACCESS, exception->address);
  } else if (__ne_kind_of(STANDARD_ERROR) == KIND_CONSOLE) {
    /* Windows' shells say nothing of an exit code. There may be little stack left, and any lock may be held. */
    char line[80], *end = text_copy(text_copy(text_copy(line, "ne: the program "), cause), "\n");
    WriteFile(handle_of(STANDARD_ERROR), line, (uint32_t)(end - line), &moved, NULL);
  }
  TerminateProcess(THIS_PROCESS, 128 + signal);
  __builtin_trap();
}
__asm__(".section .ne.fault,\"\",@progbits\n.quad __ne_on_fault\n.text\n");
