#include "../print.h"

OPAQUE static _Complex double step(_Complex double z, _Complex double c) { return z * z / c + c; }
OPAQUE static _Complex float step_float(_Complex float z, _Complex float c) { return z * z / c + c; }

FEATURE(complex_numbers) {
  /* Powers of two divide exactly, whichever library's algorithm does it. */
  _Complex double z = step(__builtin_complex(0.3 * one, 0.7), __builtin_complex(2.0, -2.0));
  show_bits("real", __real__ z);
  show_bits("imaginary", __imag__ z);
  _Complex float f = step_float(__builtin_complex(0.5f * one, 0.75f), __builtin_complex(2.0f, -2.0f));
  show_bits("real float", __real__ f);
  show_bits("imaginary float", __imag__ f);
  /* The naive product is NaN, and the library must recover an infinity. */
  _Complex float endless = __builtin_complex(__builtin_inff() * one, __builtin_nanf("")) * f;
  show("infinite", __builtin_isinf(__real__ endless) != 0);
}
