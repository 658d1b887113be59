/* setjmp saves the registers that a call preserves, and where to return: 168 bytes of the 200 in a jmp_buf.
 * portable/program/jump-masks.c keeps a signal mask after the first 168. So s7 to s11 are never used: see the target table. */
#include "cpu/assembly.h"
#include "cpu/longjmp.h"

#define EACH_REGISTER(move)                                                                    \
  ".irp n, 0, 1, 2, 3, 4, 5, 6\n" move " s\\n, 8 * \\n(a0)\n.endr\n"                           \
  ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\nf" move " fs\\n, 56 + 8 * \\n(a0)\n.endr\n" \
  move " sp, 152(a0)\n" move " ra, 160(a0)\n"

FUNCTION(setjmp, EACH_REGISTER("sd")
         "li a0, 0\n"
         "ret\n");

FUNCTION(__ne_jump, EACH_REGISTER("ld")
         "seqz a0, a1\n"
         "addw a0, a0, a1\n"
         "ret\n");
