/* Linux on arm64. */
#pragma once

#include <stdint.h>

#define AUDIT_ARCHITECTURE 0xc00000b7
#define VDSO_CLOCK "__kernel_clock_gettime"

enum { O_DIRECTORY = 040000, O_NOFOLLOW = 0100000 };

/* Hands the stack, as the kernel left it, to __ne_start. */
#define START_CODE "mov x29, xzr\n mov x30, xzr\n mov x0, sp\n bl __ne_start\n"
#define RETURN_FROM_SIGNAL_CODE "mov x8, 139\n svc 0\n"

/* The body of __ne_clone, in threads.c. */
#define CLONE_CODE                                         \
  "mov x5, x4\n mov x4, x2\n mov x8, 220\n svc 0\n cbnz x0, 1f\n" \
  "mov x29, xzr\n mov x0, x5\n bl __ne_run_thread\n 1: ret\n"

static inline int64_t system_call(int64_t number, int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f) {
  register int64_t x8 __asm__("x8") = number, x0 __asm__("x0") = a, x1 __asm__("x1") = b, x2 __asm__("x2") = c;
  register int64_t x3 __asm__("x3") = d, x4 __asm__("x4") = e, x5 __asm__("x5") = f;
  __asm__ volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5) : "memory");
  return x0;
}
