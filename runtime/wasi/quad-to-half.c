/* compiler-rt lacks this conversion for Wasm. Wasm passes a half as its bits. */
#include "platform.h"

typedef unsigned __int128 Bits;

uint16_t __truncdfhf2(double value);

/* The digits that a double has no room for become one that is set if any was, so that only the last step rounds. */
__attribute__((weak)) uint16_t __trunctfhf2(long double value) {
  Bits bits = __builtin_bit_cast(Bits, value), last_kept = (Bits)1 << (112 - 52);
  if (bits % last_kept) bits = (bits & -last_kept) | last_kept;
  return __truncdfhf2((double)__builtin_bit_cast(long double, bits));
}
