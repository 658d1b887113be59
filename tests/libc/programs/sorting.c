#define _GNU_SOURCE
#include <search.h>
#include <stdlib.h>

#include "show.h"

/* Only the first byte counts, so that there are many ties and the result shows whether the sort is stable. */
static int by_first_byte(const void *a, const void *b) { return *(char *)a % 8 - *(char *)b % 8; }
static int directed(const void *a, const void *b, void *direction) { return by_first_byte(a, b) * *(int *)direction; }

static unsigned hash(const char *bytes, size_t size) {
  unsigned sum = 0;
  while (size--) sum = sum * 31 + *bytes++;
  return sum;
}

int main(void) {
  printf("%d %ld\n", rand(), random());
  const unsigned seeds[] = {0, 1, 42, 0x7fffffff, 0x80000000, 0xffffffff};
  for (size_t i = 0; i < COUNT(seeds); i++) {
    unsigned seed = seeds[i];
    srand(seed);
    srand48(seed);
    printf("%d %d %.17g %d\n", rand(), rand(), drand48(), rand_r(&seed));
  }
  static int states[5][64];
  for (int i = 0; i < 5; i++) {
    char *previous = initstate(7, (char *)states[i], i ? 16 << i : 8);
    long first = random();
    setstate(previous);
    printf("%ld %ld\n", first, random());
  }

  static char array[3000 * 40];
  const size_t widths[] = {1, 4, 8, 12, 40}, counts[] = {0, 1, 2, 17, 3000};
  for (size_t w = 0; w < COUNT(widths); w++) {
    for (size_t c = 0; c < COUNT(counts); c++) {
      for (size_t i = 0; i < sizeof array; i++) array[i] = rand() % 128;
      qsort(array, counts[c], widths[w], by_first_byte);
      printf("%u ", hash(array, sizeof array));
      qsort_r(array, counts[c], widths[w], directed, &(int){-1});
      printf("%u\n", hash(array, sizeof array));
    }
  }
  SHOW_TEXT(bsearch("c", "abcdef", 6, 1, by_first_byte));
  void *tree = 0;
  tsearch("b", &tree, by_first_byte);
  SHOW_TEXT(*(char **)tsearch("j", &tree, by_first_byte));
}
