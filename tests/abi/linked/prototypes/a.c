#include "../../print.h"

int32_t unprototyped(), really_variadic();
void returns_int(int32_t);
int32_t takes_fewer(int32_t, int32_t, double);
int32_t takes_long(int32_t);
int32_t swapped(double, int32_t);
int32_t not_variadic(int32_t, ...);
int32_t only_addressed();
char *difference(int64_t, int64_t);

static int32_t local(int32_t n) { return n + 1; }

int32_t ne_core_main(int32_t argc, char *argv[]) {
  show("unprototyped", unprototyped(1, 2.5));
  show("unprototyped again", unprototyped(3, 4.5, 5));
  show("really variadic", really_variadic(2, 10, 2.5));
  returns_int(one);
  show("takes fewer", takes_fewer(6, 7, 8));
  show("takes long", takes_long(9));
  show("swapped", swapped(1.5, 20));
  show("not variadic", not_variadic(3, 4));
  show("integers for pointers", (int64_t)difference(9, 2));
  show("cast", ((int32_t(*)(int64_t, int32_t))local)(5, 6));
  int32_t (*volatile pointer)(int32_t) = only_addressed;
  show("only addressed", pointer(2));
  return 0;
}
