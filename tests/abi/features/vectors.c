#include "../print.h"

typedef int32_t ints __attribute__((vector_size(16)));
typedef float eight_floats __attribute__((vector_size(32)));
typedef uint8_t bytes __attribute__((vector_size(8)));

OPAQUE static ints blend(ints a, ints b) { return ((a * b + 3) & (a > b)) | __builtin_shufflevector(a, b, 7, 2, 5, 0) / 2; }
OPAQUE static eight_floats scale(eight_floats v, float by) { return v * by + v / 3; }
OPAQUE static bytes wrap(bytes v) { return v * 77 + (v >> 1); }

FEATURE(vectors) {
  ints blended = blend((ints){9, -2, 30, one}, (ints){4, 5, -6, 7});
  eight_floats scaled = scale((eight_floats){1, 2, 3, 4, 5, 6, 7, one}, 1.1f);
  bytes wrapped = wrap((bytes){1, 2, 3, 250, 5, 6, 7, (uint8_t)one});
  for (int i = 0; i < 4; i++) show("int lane", __builtin_convertvector(blended, ints)[i]);
  for (int i = 0; i < 8; i++) show_bits("float lane", scaled[i]);
  for (int i = 0; i < 8; i++) show("byte lane", wrapped[i]);

  static int16_t samples[1000];
  int64_t total = 0;
  for (int i = 0; i < 1000 * one; i++) samples[i] = (int16_t)(i * i);
  for (int i = 0; i < 1000 * one; i++) total += samples[i] > 0 ? samples[i] : -samples[i];
  show("a loop that vectorises", total);
}
