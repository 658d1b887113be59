#include "ne_core/ne_core.h"

int32_t ne_core_main(int32_t argc, char *argv[]) {
  ne_core_hello_world(NULL);
  return 0;
}
