#include "counter.h"

int32_t Counter::a() { return value + 1; }
int32_t Counter::b() { return value + 2; }
int32_t Counter::c() { return value + 3; }

int32_t Counter::sum(int32_t count, ...) {
  va_list list;
  va_start(list, count);
  int32_t total = value;
  while (count--) total += va_arg(list, int32_t);
  return total;
}
