#include "wasi/turns.h"

/* The translator calls this wherever a thread may be waiting for another by looking at memory. */
void __ne_spin(void) {
  if (__ne_count_spin) __ne_count_spin();
}
