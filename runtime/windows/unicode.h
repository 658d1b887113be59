/* Between Windows' UTF-16 and the program's UTF-8. A lone surrogate passes both ways, as a character of three bytes. */
#pragma once

#include "windows/system.h"

static inline bool is_high_surrogate(uint32_t unit) { return unit >> 10 == 0xd800 >> 10; }

static inline uint64_t wide_length(const Wide *text) {
  uint64_t length = 0;
  while (text[length]) length++;
  return length;
}

/* Needs room for three bytes a unit and a terminator, which it writes and returns. */
char *__ne_narrow(char *to, const Wide *from, uint64_t count);

/* Converts the character that `size` bytes start with, and returns how many it took. */
enum { CUT_SHORT = 0, NOT_UTF8 = -1 };
int32_t __ne_widen_character(Wide **to, const char *from, uint64_t size);
