/* Gives each operation of float-operations.ts every pair of some awkward numbers, and prints a digest of its results. */
#include "print.h"

extern const struct {
  void (*run)(void *a, void *b, void *c, void *small, void *powers, void *wide, void *out, void *marks);
  int64_t width;
} operations[];

static const double NUMBERS[] = {
    0.0, -0.0, 1, -1, 0.5, -2.5, 3.5, 0.1, 1.0 / 3, 1000.7, 65504, 65520, 0x1p-24, 0x1p-25, 0x1p-149, 0x1p-1074, 1e30,
    -1e300, 0x1p31, 0x1p63, __builtin_inf(), -__builtin_inf(), __builtin_nan(""),
    /* These round wrongly to half by way of float, the first alone and the rest in a fused multiply-add. */
    1 + 0x1p-11 + 0x1p-40, 293, -0x1p-24};
enum { COUNT = sizeof NUMBERS / sizeof *NUMBERS, ROOM = COUNT + 8 };

static void put(char *to, int64_t width, double number) {
  if (width == 2) *(_Float16 *)to = number;
  if (width == 4) *(float *)to = number;
  if (width == 8) *(double *)to = number;
  if (width == 16) *(__float128 *)to = number * (1 + (__float128)0x1p-100);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  static _Alignas(16) char any[ROOM * 16], small[ROOM * 16];
  static int32_t powers[ROOM];
  static uint64_t wide[ROOM * 2];
  for (int32_t i = 0; i < ROOM; i++) powers[i] = (i % 2 ? -i : i) * (i % 5 ? 1 : 40);
  for (int32_t i = 0; i < ROOM * 2; i++) wide[i] = i % 4 == 1 ? 0 : 0x8010000000000001 >> i;
  for (int32_t index = 0; operations[index].run; index++) {
    int64_t width = operations[index].width;
    for (int32_t i = 0; i < ROOM; i++) {
      double number = NUMBERS[i % COUNT];
      put(any + i * width, width, number);
      put(small + i * width, width, number > 0 && number < 2000 ? number : 2.5);
    }
    uint64_t digest = 0;
    for (int32_t i = 0; i < COUNT; i++) {
      for (int32_t j = 0; j < COUNT; j++) {
        _Alignas(64) uint64_t out[9] = {0};
        operations[index].run(any + i * width, any + j * width, any + (j + 1) * width, small + i * width, powers + j,
                              wide + j, out, out + 8);
        for (int32_t word = 0; word < 9; word++) digest = (digest ^ digest >> 31 ^ out[word]) * 0x9e3779b97f4a7c15;
      }
    }
    show("", digest);
  }
  return 0;
}
