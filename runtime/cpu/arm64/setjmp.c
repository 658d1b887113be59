/* setjmp saves the registers that a call preserves, and where to return: 168 bytes of the 200 in a jmp_buf.
 * portable/program/jump-masks.c keeps a signal mask after the first 168. */
#include "cpu/assembly.h"
#include "cpu/longjmp.h"

#define EACH_PAIR(move)                                                                                         \
  move " x19, x20, [x0]\n" move " x21, x22, [x0, 16]\n" move " x23, x24, [x0, 32]\n" move " x25, x26, [x0, 48]\n" \
  move " x27, x28, [x0, 64]\n" move " x29, x30, [x0, 80]\n" move " d8, d9, [x0, 96]\n"                            \
  move " d10, d11, [x0, 112]\n" move " d12, d13, [x0, 128]\n" move " d14, d15, [x0, 144]\n"

FUNCTION(setjmp, EACH_PAIR("stp")
         "mov x2, sp\n"
         "str x2, [x0, 160]\n"
         "mov w0, wzr\n"
         "ret\n");

FUNCTION(__ne_jump, EACH_PAIR("ldp")
         "ldr x2, [x0, 160]\n"
         "mov sp, x2\n"
         "cmp w1, 0\n"
         "csinc w0, w1, wzr, ne\n"
         "ret\n");
