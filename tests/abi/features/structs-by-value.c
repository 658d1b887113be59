#include "../print.h"

#define ROUND_TRIP(name, members, check)                                     \
  typedef struct { members } name;                                           \
  OPAQUE static name bump_##name(int32_t by, name value, name other) {       \
    value.a += by;                                                           \
    value.b = other.b * 2;                                                   \
    return value;                                                            \
  }                                                                          \
  static void try_##name(void) {                                             \
    name (*volatile through)(int32_t, name, name) = bump_##name;             \
    name first = {1, 2}, v = through(one, bump_##name(one, first, first), first); \
    show_bits(#name, check);                                                 \
    show_bits(#name " is untouched", first.a);                               \
  }

ROUND_TRIP(two_bytes, int8_t a; int8_t b;, v.a * 10 + v.b)
ROUND_TRIP(two_floats, float a; float b;, v.a * 10 + v.b)
ROUND_TRIP(int_and_double, int32_t a; double b;, v.a * 10 + v.b)
ROUND_TRIP(two_longs, int64_t a; int64_t b;, v.a * 10 + v.b)
ROUND_TRIP(four_doubles, double a; double b; double c; double d;, v.a * 10 + v.b + v.d)
ROUND_TRIP(with_bits, uint32_t a : 5; uint32_t b : 11;, v.a * 10 + v.b)
ROUND_TRIP(with_array, int16_t a; int64_t b; char rest[301];, v.a * 10 + v.b + v.rest[300])

FEATURE(structs_by_value) {
  try_two_bytes();
  try_two_floats();
  try_int_and_double();
  try_two_longs();
  try_four_doubles();
  try_with_bits();
  try_with_array();
}
