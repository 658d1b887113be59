#include <stdarg.h>

#include "../print.h"

OPAQUE static int32_t count_until_null(int32_t unused, ...) {
  va_list list;
  va_start(list, unused);
  int32_t count = 0;
  while (va_arg(list, char *) && count < 3) count++;
  va_end(list);
  return count;
}

/* An `int` in a register has zeros above it, whatever an earlier call left. */
FEATURE(zero_for_null) {
  count_until_null(0, -1LL, -1LL, NULL);
  show("before the zero", count_until_null(0, "one", 0, NULL));
}
