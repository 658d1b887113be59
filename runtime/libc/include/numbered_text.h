/* "Unknown error 999", made without printf(), which a program that only calls perror() should not have to link. */
#include <string.h>

static _Thread_local char numbered_text_buffer[32];

static inline char *numbered_text(const char *words, int number) {
  char digits[12], *first = digits + sizeof digits;
  unsigned rest = number < 0 ? -(unsigned)number : number;
  *--first = 0;
  do *--first = '0' + rest % 10;
  while (rest /= 10);
  if (number < 0) *--first = '-';
  strcpy(stpcpy(numbered_text_buffer, words), first);
  return numbered_text_buffer;
}
