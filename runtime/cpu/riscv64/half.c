/* The conversions of _Float16, which libgcc lacks for RISC-V. Only the bits of a half are touched, or these would call
 * themselves. */
#include "platform.h"

typedef unsigned __int128 QuadBits;

enum { SIGN = 0x8000, INFINITE = 0x7c00, QUIET = 0x200, FRACTION = 0x3ff, BIAS = 15, QUAD_BIAS = 16383 };

__attribute__((weak)) float __extendhfsf2(_Float16 value) {
  uint32_t half = __builtin_bit_cast(uint16_t, value), magnitude = half & ~SIGN, bits;
  if (magnitude >= INFINITE) bits = 0x7f800000 | (magnitude > INFINITE ? (magnitude & FRACTION) | QUIET : 0) << 13;
  else bits = __builtin_bit_cast(uint32_t, __builtin_bit_cast(float, magnitude << 13) * 0x1p112f);
  return __builtin_bit_cast(float, bits | (half & SIGN) << 16);
}

__attribute__((weak)) double __extendhfdf2(_Float16 value) { return __extendhfsf2(value); }
__attribute__((weak)) long double __extendhftf2(_Float16 value) { return __extendhfsf2(value); }

/* `fraction` holds the top 63 bits of a quad's, of which the last is set if any later one was. */
static uint16_t round_to_half(int32_t exponent, uint64_t fraction) {
  if (exponent > BIAS) return INFINITE;
  int32_t below_normal = exponent < 1 - BIAS ? 1 - BIAS - exponent : 0, dropped = 53 + below_normal;
  if (dropped > 64) return 0;
  QuadBits digits = fraction | (uint64_t)1 << 63;
  /* To nearest, and to even. A carry goes on into the exponent. */
  uint64_t kept = (uint64_t)((digits + ((QuadBits)1 << (dropped - 1)) - 1 + (digits >> dropped & 1)) >> dropped);
  return (uint16_t)(kept + ((uint64_t)(exponent + below_normal + BIAS - 1) << 10));
}

__attribute__((weak)) _Float16 __trunctfhf2(long double value) {
  QuadBits bits = __builtin_bit_cast(QuadBits, value);
  int32_t exponent = (int32_t)(bits >> 112 & 0x7fff) - QUAD_BIAS;
  uint64_t fraction = (uint64_t)(bits << 16 >> 65) | ((uint64_t)bits << 15 != 0);
  bool is_nan = exponent > QUAD_BIAS && fraction;
  uint16_t magnitude = is_nan ? (uint16_t)(INFINITE | QUIET | fraction >> 53) : round_to_half(exponent, fraction);
  return __builtin_bit_cast(_Float16, (uint16_t)(magnitude | (bits >> 112 & SIGN)));
}

__attribute__((weak)) _Float16 __truncdfhf2(double value) { return __trunctfhf2(value); }
__attribute__((weak)) _Float16 __truncsfhf2(float value) { return __trunctfhf2(value); }
