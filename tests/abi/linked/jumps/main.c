#include <setjmp.h>

#include "../../print.h"

void descend(int32_t depth, jmp_buf *target, int32_t value);

static int32_t guarded(jmp_buf *outer) {
  jmp_buf inner;
  volatile int32_t tries = 0;
  int32_t got = _setjmp(inner);
  show("inner", got);
  if (++tries < 3) descend(5, &inner, tries - 1);
  descend(2, outer, 42);
  return 0;
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  static jmp_buf outer;
  double kept = 1.5 * one;
  switch (setjmp(outer)) {
    case 0: return guarded(&outer);
    case 42: show_bits("kept", kept);
  }
  /* 80 MB in all, so each jump must restore the stack. */
  for (volatile int32_t round = 0; round < 2000; round++) {
    if (!setjmp(outer)) descend(10, &outer, 1);
  }
  sigjmp_buf with_mask;
  if (!sigsetjmp(with_mask, 1)) siglongjmp(with_mask, 1);
  return 7;
}
