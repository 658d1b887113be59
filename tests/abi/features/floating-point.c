#include "../print.h"

OPAQUE static double multiply_add(double a, double b, double c) { return a * b + c; }

FEATURE(floating_point) {
  double third = one / 3.0;
  /* Zero, unless the product is not rounded before the sum. */
  show_bits("not fused", multiply_add(third, 3, -1));
  show_bits("unsigned to double", (double)(0xfffffffffffffbffULL * (uint64_t)one));
  show("double to unsigned", (int64_t)(uint64_t)(1.8e19 * one));
  show_bits("denormal", 5e-324 * one * 3);
  show_bits("narrowed", (float)third);
  show_bits("magnitude", __builtin_copysign(__builtin_fabs(-third), -one));
  show_bits("floor", __builtin_floor(-2.5 * one) + __builtin_ceil(third) + __builtin_trunc(7.9 * one));
  show_bits("least", __builtin_fmin(third, __builtin_nan("")) + __builtin_fmax(-one, 2.0));
  show("unordered", __builtin_isnan((third - third) / (one - 1.0)) != 0);
}
