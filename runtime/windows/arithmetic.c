/* In place of those of libgcc's helper routines that keep data below the stack pointer, which Windows may overwrite. */
#include "platform.h"

/* Exact, since the format has 113 bits. */
static __float128 to_quad(uint64_t magnitude, bool is_negative) {
  enum { FRACTION_BITS = 112, BIAS = 16383 };
  unsigned __int128 bits = 0;
  if (magnitude) {
    int power = 63 - __builtin_clzll(magnitude);
    /* The leading 1 lands in the exponent, and adds the 1 that is missing there. */
    bits = ((unsigned __int128)magnitude << (FRACTION_BITS - power)) +
           ((unsigned __int128)(is_negative << 15 | (BIAS + power - 1)) << FRACTION_BITS);
  }
  return __builtin_bit_cast(__float128, bits);
}

#define HELPER __attribute__((weak))

HELPER __float128 __floatunditf(uint64_t value) { return to_quad(value, false); }
HELPER __float128 __floatunsitf(uint32_t value) { return to_quad(value, false); }
HELPER __float128 __floatditf(int64_t value) { return to_quad(value < 0 ? -(uint64_t)value : value, value < 0); }
HELPER __float128 __floatsitf(int32_t value) { return __floatditf(value); }

unsigned __int128 __udivti3(unsigned __int128 a, unsigned __int128 b);
HELPER unsigned __int128 __umodti3(unsigned __int128 a, unsigned __int128 b) { return a - __udivti3(a, b) * b; }

/* It would raise the CPU's exception flags, which no program can read. */
HELPER void __sfp_handle_exceptions(int32_t flags) {}
