/* Calls another compiler's functions, and has it call these: by name, through pointers and in place of `...`. */
#include <stdarg.h>

#include "../print.h"
#include "types.h"

wide_function their_wide;
struct_function their_structs;
late_function their_late;
void call_back(wide_function *, struct_function *, late_function *);

void note(int64_t digits) { show("theirs", digits); }

__int128 our_wide(int32_t a, __int128 b, int32_t c) {
  show("wide", a * 1000 + (b >> 64) * 100 + (int64_t)b * 10 + c);
  return b;
}

floats our_structs(mixed a, point b, floats c) {
  show("structs", a.count * 1e5 + a.weight * 1e4 + b.x * 1e3 + b.y * 100 + c.x * 10 + c.y);
  return (floats){c.y, c.x};
}

int64_t our_late(int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f, small g, int64_t h) {
  return f * 100 + g.n * 10 + h;
}

void our_variadic(point a, ...) {
  va_list list;
  va_start(list, a);
  mixed b = va_arg(list, mixed);
  point c = va_arg(list, point);
  show("variadic", a.y * 1e5 + b.count * 1e4 + b.weight * 1e3 + c.x * 100 + c.y * 10 + va_arg(list, int));
}

#define CALL(wide, structs, late)                                             \
  show("high", wide(1, (__int128)2 << 64 | 3, 4) >> 64);                      \
  show("swapped", structs((mixed){1, 2}, (point){3, 4}, (floats){5, 6}).x); \
  show("late", late(1, 2, 3, 4, 5, 6, (small){7}, 8))

wide_function *volatile wide_pointer = their_wide;
struct_function *volatile struct_pointer = their_structs;
late_function *volatile late_pointer = their_late;
void (*volatile variadic_pointer)(point, ...) = our_variadic;

int32_t ne_core_main(int32_t argc, char *argv[]) {
  CALL(their_wide, their_structs, their_late);
  CALL(wide_pointer, struct_pointer, late_pointer);
  call_back(our_wide, our_structs, our_late);
  return 0;
}
