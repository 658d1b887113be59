/* Loops that clang vectorises: floats, doubles, bytes, 16-bit samples and sums, in about equal parts. */
#include <stdint.h>
#include <stdio.h>

enum { COUNT = 4096, SIDE = 64, ROUNDS = 200000 };
#define KERNEL __attribute__((noinline))

KERNEL void scale_and_add(float *restrict to, const float *restrict from, float by, int count) {
  for (int i = 0; i < count; i++) to[i] = to[i] * 0.5f + from[i] * by;
}

KERNEL void multiply(double *restrict product, const double *restrict left, const double *restrict right, int side) {
  for (int row = 0; row < side; row++)
    for (int step = 0; step < side; step++)
      for (int column = 0; column < side; column++)
        product[row * side + column] += left[row * side + step] * right[step * side + column];
}

KERNEL void blend(uint8_t *restrict to, const uint8_t *restrict from, int weight, int count) {
  for (int i = 0; i < count; i++) to[i] = (uint8_t)((to[i] * weight + from[i] * (256 - weight)) >> 8);
}

KERNEL void brighten(uint8_t *pixels, uint8_t by, int count) {
  for (int i = 0; i < count; i++) pixels[i] = pixels[i] > 200 ? pixels[i] - 150 : pixels[i] + by;
}

KERNEL int32_t correlate(const int16_t *first, const int16_t *second, int count) {
  int32_t sum = 0;
  for (int i = 0; i < count; i++) sum += first[i] * second[i];
  return sum;
}

KERNEL uint32_t scramble(uint32_t *words, int count) {
  uint32_t most = 0;
  for (int i = 0; i < count; i++) {
    uint32_t word = words[i] ^ words[i] << 13;
    words[i] = word ^= word >> 17;
    most = word > most ? word : most;
  }
  return most;
}

static float levels[COUNT], inputs[COUNT];
static double product[SIDE * SIDE], left[SIDE * SIDE], right[SIDE * SIDE];
static uint8_t picture[COUNT], overlay[COUNT];
static int16_t samples[COUNT + 64];
static uint32_t words[COUNT];

int main(int argc, char **argv) {
  /* Not known when compiling, as in a real program. */
  int count = COUNT + 1 - argc, side = SIDE + 1 - argc;
  for (int i = 0; i < COUNT; i++) {
    inputs[i] = left[i] = i % 17, right[i] = i % 5;
    overlay[i] = (uint8_t)(i * 7), samples[i] = (int16_t)(i * 31 % 201 - 100), words[i] = i + 1;
  }
  uint32_t sum = 0;
  for (int round = 0; round < ROUNDS; round++) {
    scale_and_add(levels, inputs, round % 3, count);
    if (round % 64 == 0) multiply(product, left, right, side);
    blend(picture, overlay, round % 256, count);
    brighten(picture, round % 32, count);
    sum += correlate(samples, samples + round % 64, count) + scramble(words, count) + picture[round % COUNT];
  }
  printf("%u %.3f %.1f\n", sum, levels[100], product[100]);
}
