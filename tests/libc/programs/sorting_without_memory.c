#include <ne_core/ne_core.h>
#include <stdio.h>
#include <stdlib.h>

static uint8_t *refuse(uint64_t *result, uint64_t size) { return 0; }
static int by_key(const void *a, const void *b) { return *(int *)a / 10000 - *(int *)b / 10000; }

int main(void) {
  /* The low digits are the original order, so a stable sort by key leaves the whole numbers rising. */
  static int numbers[5000];
  for (int i = 0; i < 5000; i++) numbers[i] = rand() % 50 * 10000 + i;
  ne_core_allocate = refuse;
  qsort(numbers, 5000, sizeof *numbers, by_key);
  int rising = 1;
  for (int i = 1; i < 5000; i++) rising += numbers[i - 1] < numbers[i];
  printf("%d in order\n", rising);
}
