#include "../../print.h"

/* Room for a long double that is never computed with, as in max_align_t. */
static union { long double widest; int64_t n; } rooms[3];

int32_t ne_core_main(int32_t argc, char *argv[]) {
  __float128 third = (__float128)one / 3;
  show_bits("quad", (double)((third * 3 - 1) + (third - (double)third)));
  volatile _Float16 small = 0.1 * one;
  small = small * small + (_Float16)3;
  show_bits("half", small);
  rooms[one].n = 5;
  show("stride", (char *)&rooms[one + 1] - (char *)rooms + rooms[1].n);
  return 0;
}
