/* Not all digits are printed: the last bit of a transcendental function is each library's own. */
#define _GNU_SOURCE
#include <complex.h>
#include <fenv.h>
#include <math.h>

#include "show.h"

static volatile double values[] = {0,    -0.0, 1,   -1,    0.5,    -0.75,    2.5,       -3, 10.25,
                                   -2e4, 800,  -800, 1e300, 1e-300, INFINITY, -INFINITY, NAN};

/* Only a domain error fixes the sign of a NaN. */
static void show(double result, int digits) {
  int error = errno;
  printf(" %.*g/%d", digits, isnan(result) && error != EDOM ? NAN : result, error);
  errno = 0;
}

#define EACH(name, ...)                                                                                                \
  for (size_t i = 0; i < COUNT(values); i++) {                                                                         \
    double x = values[i];                                                                                              \
    __typeof(name) *volatile function = name;                                                                          \
    errno = 0;                                                                                                         \
    printf(#name "(%g)", x);                                                                                           \
    __VA_ARGS__;                                                                                                       \
    putchar('\n');                                                                                                     \
  }
#define ONE(name, digits) EACH(name, show(function(x), digits))
#define TWO(name, digits) EACH(name, for (size_t j = 0; j < COUNT(values); j++) show(function(x, values[j]), digits))
#define BOTH(shape, name) shape(name, 13) shape(name##f, 4)
#define EXACT(shape, name) shape(name, 17) shape(name##f, 9)

static void fuse(void) {
  unsigned long long state = 1, hash = 0;
  for (int i = 0; i < 30000; i++) {
    double parts[3];
    for (int j = 0; j < 3; j++) {
      state = state * 6364136223846793005 + 1442695040888963407;
      /* Few bits make ties likely, and small exponents make subnormal floats. */
      parts[j] = ldexp((int)(state >> 32) >> (j == 2 ? 28 : 18), (int)(state >> 20 & 63) - (i % 2 ? 32 : 100));
    }
    union { float value; unsigned bits; } single = {fmaf(parts[0], parts[1], parts[2])};
    union { double value; unsigned long long bits; } twice = {fma(parts[0] / 3, parts[1], parts[2])};
    hash = (hash * 31 + single.bits) * 31 + twice.bits;
  }
  SHOW(hash);
  show(fma(values[13], -values[13], values[0]), 17);
}

int main(void) {
  BOTH(ONE, sin) BOTH(ONE, cos) BOTH(ONE, tan) BOTH(ONE, asin) BOTH(ONE, acos) BOTH(ONE, atan)
  BOTH(ONE, sinh) BOTH(ONE, cosh) BOTH(ONE, tanh) BOTH(ONE, asinh) BOTH(ONE, acosh) BOTH(ONE, atanh)
  BOTH(ONE, exp) BOTH(ONE, exp2) BOTH(ONE, exp10) BOTH(ONE, expm1) BOTH(ONE, cbrt) BOTH(ONE, erf)
  BOTH(ONE, log) BOTH(ONE, log2) BOTH(ONE, log10) BOTH(ONE, log1p) BOTH(ONE, lgamma) BOTH(ONE, tgamma)
  BOTH(TWO, pow) BOTH(TWO, hypot)
  EXACT(ONE, sqrt) EXACT(ONE, floor) EXACT(ONE, ceil) EXACT(ONE, round) EXACT(ONE, trunc) EXACT(ONE, rint)
  EXACT(ONE, roundeven) EXACT(ONE, fabs) EXACT(TWO, fmod) EXACT(TWO, remainder) EXACT(TWO, fmaximum)
  EACH(ldexp, show(function(x, 3), 17), show(function(x, 2000), 17), show(function(x, -2000), 17))
  fuse();

  double complex root = cpow(values[3], values[4]) + csqrt(values[7]);
  float complex turned = cexpf(values[2] * I);
  printf("\n%.6f %.6f %.4f %.4f %.6f\n", creal(root), cimag(root), crealf(turned), cimagf(turned), cabs(root));
  SHOW(lround(values[6]) * 10 + lrint(values[6]));
  SHOW(fpclassify(values[13] * 1e-20) == FP_SUBNORMAL);
  SHOW(fegetround() == FE_TONEAREST);
  SHOW(fesetround(FE_TONEAREST));
}
