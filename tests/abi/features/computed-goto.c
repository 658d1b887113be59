#include "../print.h"

OPAQUE static int64_t interpret(const uint8_t *code) {
  static void *const labels[] = {&&add, &&twice, &&stop};
  int64_t total = 0;
  goto *labels[*code++];
add:
  total += *code++;
  goto *labels[*code++];
twice:
  total *= 2;
  goto *labels[*code++];
stop:
  return total;
}

OPAQUE static int32_t by_offsets(int32_t which) {
  static const int32_t offsets[] = {&&first - &&first, &&second - &&first};
  goto *(&&first + offsets[which]);
first:
  return 10;
second:
  return 20;
}

FEATURE(computed_goto) {
  show("interpreted", interpret((const uint8_t[]){0, 5, 1, 0, 3, 1, 2}));
  show("by offsets", by_offsets(one) + by_offsets(one - 1));
}

/* With one label to go to, the optimiser makes the jump direct, and the address stays. */
static void *volatile only_label;

FEATURE(one_label) {
  only_label = &&only;
  goto *only_label;
only:
  show("the only label", only_label == &&only);
}
