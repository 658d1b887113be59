/* Prints a digest of complex products and quotients, for comparison with a native build. Any NaN counts as the same. */
#ifdef NATIVE
#include <stdint.h>
#include <stdio.h>
#define print_digest(digest) printf("%lu\n", digest)
#else
#include "check.h"
#define print_digest(digest) print_number(digest), print("\n")
#endif

static uint64_t digest, seed = 1;

static uint64_t draw(void) { return (seed = seed * 6364136223846793005 + 1442695040888963407) >> 20; }

#define TRY(REAL, rounds, largest_exponent)                                                                       \
  static REAL power_##REAL(REAL base, uint64_t exponent) {                                                        \
    return !exponent ? 1 : power_##REAL(base * base, exponent / 2) * (exponent % 2 ? base : 1);                   \
  }                                                                                                               \
  static REAL value_##REAL(void) {                                                                                \
    static const REAL special[] = {0, 1, __builtin_inf(), __builtin_nan("")};                                     \
    uint64_t kind = draw() % 8, exponent = kind < 4 ? draw() % 8 : draw() % largest_exponent;                     \
    if (kind == 7) exponent = largest_exponent - 1 - draw() % 3;                                                  \
    REAL value = kind ? (REAL)(1 + draw() % 9999) / 7001 * power_##REAL(draw() % 2 ? 2 : 0.5, exponent)           \
                      : special[draw() % 4];                                                                      \
    return draw() % 2 ? value : -value;                                                                           \
  }                                                                                                               \
  static void absorb_##REAL(REAL value) {                                                                         \
    for (unsigned i = 0; i < sizeof value; i++) digest = digest * 31 + (value != value ? 1 : ((uint8_t *)&value)[i]); \
  }                                                                                                               \
  static void try_##REAL(void) {                                                                                  \
    for (int round = 0; round < rounds; round++) {                                                                \
      REAL part[4];                                                                                               \
      for (int i = 0; i < 4; i++) part[i] = value_##REAL();                                                       \
      _Complex REAL x = __builtin_complex(part[0], part[1]), y = __builtin_complex(part[2], part[3]);             \
      _Complex REAL product = x * y, quotient = x / y;                                                            \
      absorb_##REAL(__real__ product), absorb_##REAL(__imag__ product);                                           \
      absorb_##REAL(__real__ quotient), absorb_##REAL(__imag__ quotient);                                         \
    }                                                                                                             \
    print_digest(digest);                                                                                         \
  }

TRY(float, 30000, 128)
TRY(double, 30000, 1024)
TRY(__float128, 5000, 16384)

int32_t ne_core_main(int32_t argc, char *argv[]) {
  try_float();
  try_double();
  try___float128();
  for (int exponent = -300; exponent < 300; exponent++) {
    absorb_double(__builtin_powi(1 + (double)(draw() % 1000) / 997, exponent));
    absorb_float(__builtin_powif(1 + (float)(draw() % 1000) / 9973, exponent));
  }
  print_digest(digest);
  return 0;
}
