#include "../../print.h"

__attribute__((weak)) int32_t hook(int32_t);
int32_t call_hook(void);

int32_t ne_core_main(int32_t argc, char *argv[]) {
  show("by one type", hook ? hook(1) : 7);
  show("by another", call_hook());
  return 0;
}
