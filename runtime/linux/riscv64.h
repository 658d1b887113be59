/* Linux on 64-bit RISC-V. */
#pragma once

#include <stdint.h>

#define AUDIT_ARCHITECTURE 0xc00000f3
#define VDSO_CLOCK "__vdso_clock_gettime"

enum { O_DIRECTORY = 0200000, O_NOFOLLOW = 0400000 };

/* Hands the stack, as the kernel left it, to __ne_start. */
#define START_CODE "li s0, 0\n li ra, 0\n li tp, 0\n mv a0, sp\n tail __ne_start\n"
/* There is no RETURN_FROM_SIGNAL_CODE: the kernel brings its own. */

/* The body of __ne_clone, in threads.c. */
#define CLONE_CODE                                      \
  "mv a5, a4\n mv a4, a2\n li a7, 220\n ecall\n bnez a0, 1f\n" \
  "li s0, 0\n mv a0, a5\n call __ne_run_thread\n 1: ret\n"

static inline int64_t system_call(int64_t number, int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f) {
  register int64_t a7 __asm__("a7") = number, a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c;
  register int64_t a3 __asm__("a3") = d, a4 __asm__("a4") = e, a5 __asm__("a5") = f;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a7), "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a5) : "memory");
  return a0;
}
