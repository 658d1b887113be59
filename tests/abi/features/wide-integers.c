#include "../print.h"

OPAQUE static void show_wide(const char *label, __int128 value) {
  show(label, (int64_t)(value >> 64));
  show(label, (int64_t)value);
}

static struct { char tag; __int128 value; int32_t after; } wide_rows[2] = {{1, (__int128)5 << 90, 2}, {3, -7, 4}};

FEATURE(wide_integers) {
  __int128 big = ((__int128)0x0123456789abcdef << 50) + one, product;
  show_wide("product", big * 1001);
  show_wide("quotient", -big / (1000003 * one));
  show_wide("remainder", (__int128)((unsigned __int128)big % ((unsigned __int128)one << 70 | 12345)));
  show_wide("shifted", big >> (66 + one));
  show("overflow", __builtin_mul_overflow(big, big, &product));
  show_bits("to double", (double)big);
  show_wide("from double", (__int128)(1e30 * one));
  show_wide("in a struct", wide_rows[one].value + wide_rows[one - 1].value + wide_rows[one].after);
  show("bits", __builtin_popcountll((uint64_t)big) + __builtin_clzll(one) + __builtin_bswap32(one));
}
