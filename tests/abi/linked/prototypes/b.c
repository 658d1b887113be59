#include <stdarg.h>

#include "../../print.h"

int32_t unprototyped(int32_t a, double b) { return a * 10 + (int32_t)b; }
int32_t returns_int(int32_t n) { return show("returns int", n), n; }
int32_t takes_fewer(int32_t n) { return n; }
int64_t takes_long(int64_t n) { return (int32_t)n + 1; }
int32_t swapped(int32_t n, double d) { return n + (int32_t)(d * 2); }
int32_t not_variadic(int32_t a, int32_t b) { return a * b; }
int64_t difference(const char *a, const char *b) { return a - b; }
int32_t only_addressed(int32_t n) { return n * 21; }

int32_t really_variadic(int32_t scale, ...) {
  va_list list;
  va_start(list, scale);
  int32_t n = va_arg(list, int32_t);
  return (int32_t)(scale * (n + va_arg(list, double)));
}
