/* Linux on x86-64. */
#pragma once

#include <stdint.h>

#define AUDIT_ARCHITECTURE 0xc000003e
#define VDSO_CLOCK "__vdso_clock_gettime"

enum { O_DIRECTORY = 0200000, O_NOFOLLOW = 0400000 };

/* Hands the stack, as the kernel left it, to __ne_start. */
#define START_CODE "xor %ebp, %ebp\n mov %rsp, %rdi\n and $-16, %rsp\n call __ne_start\n"
#define RETURN_FROM_SIGNAL_CODE "mov $15, %eax\n syscall\n"

/* The body of __ne_clone, in threads.c. */
#define CLONE_CODE                                                                             \
  "mov %r8, %r9\n mov %rcx, %r8\n mov %rdx, %r10\n mov $56, %eax\n syscall\n test %eax, %eax\n jnz 1f\n" \
  "xor %ebp, %ebp\n mov %r9, %rdi\n call __ne_run_thread\n 1: ret\n"

static inline int64_t system_call(int64_t number, int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f) {
  register int64_t r10 __asm__("r10") = d, r8 __asm__("r8") = e, r9 __asm__("r9") = f;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return number;
}
