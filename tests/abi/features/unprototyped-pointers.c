#include "../print.h"

OPAQUE static int32_t add_two(int32_t a, double b) { return a + (int32_t)b; }
OPAQUE static int32_t old_style(a, b) int16_t a; float b; { return a * (int32_t)b; }

FEATURE(unprototyped_pointers) {
  int32_t (*volatile unprototyped)() = (int32_t(*)())add_two;
  show("through a pointer", unprototyped(one, 2.5));
  unprototyped = old_style;
  show("old style", unprototyped(6, 7.0) + old_style(2, 3.0f));
}
