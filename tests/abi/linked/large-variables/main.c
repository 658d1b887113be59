#include "../../print.h"

extern int32_t shared[10000][10000];
static volatile int8_t own[9 << 20], also_own[(9 << 20) + 1];
static volatile int32_t small;

int32_t ne_core_main(int32_t argc, char *argv[]) {
  volatile int32_t *last = &shared[9999][9999];
  *last = 1;
  shared[0][one - 1] = 2;
  own[0] = 3;
  own[sizeof own - 1] = 4;
  also_own[0] = 5;
  also_own[sizeof also_own - 1] = 6;
  small = 7;
  show("shared", *last * 10 + shared[0][0]);
  show("own", own[0] * 1000 + own[sizeof own - 1] * 100 + also_own[0] * 10 + also_own[sizeof also_own - 1]);
  int64_t sum = 0;
  for (uint64_t index = 0; index < sizeof own; index += 1 << 20) sum += own[index] + also_own[index];
  show("nothing else lies within them", sum + small);
  return 0;
}
