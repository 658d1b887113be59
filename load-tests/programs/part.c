#include "part.h"

uint64_t this_part(void) { return sum_from_here(); }
