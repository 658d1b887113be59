#include "../print.h"

/* Loops that the optimiser replaces by a call or an intrinsic, for some machines. */
OPAQUE static uint64_t count_units(const uint16_t *text) {
  uint64_t length = 0;
  while (text[length]) length++;
  return length;
}

OPAQUE static void fill_words(int32_t *words, int32_t count) {
  for (int32_t index = 0; index < count; index++) words[index] = 0x01f20304;
}

OPAQUE static int32_t dot_product(const int8_t *left, const int8_t *right, int32_t count) {
  int32_t sum = 0;
  for (int32_t index = 0; index < count; index++) sum += left[index] * right[index];
  return sum;
}

FEATURE(loop_idioms) {
  uint16_t text[8] = {1, 2, 3, 4, one};
  int32_t words[64];
  show("16-bit letters", count_units(text));
  fill_words(words, 64 * one);
  show("dot product", dot_product((int8_t *)words, (int8_t *)words + 1, 250 * one));
}
