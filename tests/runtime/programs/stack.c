/* Uses as many 64 KiB frames of stack as its argument has letters, times 16: so 1 MiB a letter. */
#include "check.h"

__attribute__((noinline)) static uint64_t descend(uint64_t depth) {
  volatile uint8_t frame[65536];
  for (int i = 0; i < 65536; i += 2048) frame[i] = 1;
  return depth ? descend(depth - 1) + frame[depth % 32 * 2048] : 0;
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  CHECK(descend(16 * length_of(argv[1])) == 16 * length_of(argv[1]));
  return DONE();
}
