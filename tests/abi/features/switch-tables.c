#include "../print.h"

/* Position-independent code turns this into a table of 32-bit offsets. */
OPAQUE static const char *day(int32_t number) {
  switch (number) {
    case 0: return "Monday\n";
    case 1: return "Tuesday\n";
    case 2: return "Wednesday\n";
    case 3: return "Thursday\n";
    case 4: return "Friday\n";
    default: return "the weekend\n";
  }
}

FEATURE(switch_tables) {
  for (int32_t number = 0; number < 6 * one; number++) print(day(number));
}
