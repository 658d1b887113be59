#include <stdarg.h>

#include "../print.h"

typedef struct { int64_t a, b; } pair;
typedef struct { int32_t n; double d; } mixed;
typedef struct { float x, y, z; } floats;
typedef struct { int64_t n[5]; } large;
typedef struct { char c[3]; } tiny;
typedef struct { _Alignas(16) int64_t a; int64_t b; } over_aligned;

OPAQUE static void read_list(const char *kinds, va_list list) {
  for (; *kinds; kinds++) {
    switch (*kinds) {
      case 'i': show("int", va_arg(list, int)); break;
      case 'l': show("long", va_arg(list, int64_t)); break;
      case 'd': show_bits("double", va_arg(list, double)); break;
      case 's': print(va_arg(list, const char *)); break;
      case 'w': show("wide", (int64_t)(va_arg(list, __int128) >> 60)); break;
      case 'p': { pair v = va_arg(list, pair); show("pair", v.a * 100 + v.b); break; }
      case 'm': { mixed v = va_arg(list, mixed); show_bits("mixed", v.n + v.d); break; }
      case 'f': { floats v = va_arg(list, floats); show_bits("floats", v.x + v.y * 2 + v.z * 4); break; }
      case 'L': { large v = va_arg(list, large); show("large", v.n[0] * 100 + v.n[4]); break; }
      case 't': { tiny v = va_arg(list, tiny); show("tiny", v.c[0] * 100 + v.c[2]); break; }
      case 'a': { over_aligned v = va_arg(list, over_aligned); show("aligned", v.a * 100 + v.b); break; }
    }
  }
}

OPAQUE static void read_twice(const char *kinds, ...) {
  va_list list, copy;
  va_start(list, kinds);
  va_copy(copy, list);
  read_list(kinds, list);
  read_list(kinds, copy);
  va_end(copy);
  va_end(list);
}

/* It makes variadic calls of its own before and between reading its arguments. */
OPAQUE static int64_t sum_down(double weight, int count, ...) {
  int64_t total = count > 2 ? sum_down(weight, 2, count, count * 2) : 0;
  va_list list;
  va_start(list, count);
  for (int i = 0; i < count; i++) total += va_arg(list, int) * (int64_t)weight + (count > 2 ? sum_down(1, 1, i) : 0);
  va_end(list);
  return total;
}

OPAQUE static large returns_large(int first, ...) {
  va_list list;
  va_start(list, first);
  large result;
  for (int i = 0; i < 5; i++) result.n[i] = va_arg(list, pair).b + first;
  va_end(list);
  return result;
}

FEATURE(variadics) {
  pair p = {1, 2};
  mixed m = {3, 4.5};
  floats f = {1.5f, 2.5f, 3.5f};
  large l = {{5, 0, 0, 0, 6}};
  tiny t = {{7, 0, 8}};
  over_aligned a = {9, 10};
  read_twice("");
  read_twice("ildsi", -1, (int64_t)1 << 40, 2.5, "text\n", (char)65);
  read_twice("iiiiiiiiddddddddddi", 1, 2, 3, 4, 5, 6, 7, 8, .1, .2, .3, .4, .5, .6, .7, .8, .9, 1.5f, 9);
  read_twice("pmfLtpmfLtpmffff", p, m, f, l, t, p, m, f, l, t, p, m, f, f, f, f);
  read_twice("iaiaia", 1, a, 2, a, 3, a);
  read_twice("iw", 1, (__int128)3 << 100);
  show("nested", sum_down(2, 4, 1, 2, (int)sum_down(3, 1, 5), 4));
  show("in memory", returns_large(1, p, p, p, p, (pair){0, 41}).n[4]);
  void (*volatile through)(const char *, ...) = read_twice;
  through("di", 6.25, 7);
}
