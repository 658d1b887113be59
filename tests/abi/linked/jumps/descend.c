#include <setjmp.h>

void (*volatile jump)(jmp_buf, int) = longjmp;

void descend(int depth, jmp_buf *target, int value) {
  volatile char frame[4000];
  frame[depth] = 1;
  if (depth == 0) jump(*target, value);
  descend(depth - 1, target, value);
  frame[0]++;
}
