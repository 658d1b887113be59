#include <stdbool.h>

void __call_to_end(void (*function)(void), bool *is_done) {
  function();
  *is_done = true;
}
