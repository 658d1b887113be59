/* Output for programs that have no libc, so that they compile for any machine. */
#ifndef PRINT_H
#define PRINT_H
#include "ne_io/ne_io.h"

static void print(const char *text) {
  uint64_t length = 0;
  while (text[length]) length++;
  ne_core_stream output;
  ne_io_get_output(NULL, &output);
  output.write(NULL, &output, text, length, NE_CORE_TRUE);
}

static void show(const char *label, int64_t value) {
  char digits[24], *first = digits + sizeof digits;
  uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
  *--first = 0;
  *--first = '\n';
  do *--first = (char)('0' + rest % 10);
  while (rest /= 10);
  if (value < 0) *--first = '-';
  *--first = ' ';
  print(label);
  print(first);
}

/* Every bit, so that a difference in rounding shows. */
static void show_bits(const char *label, double value) {
  int64_t bits;
  __builtin_memcpy(&bits, &value, sizeof bits);
  show(label, bits);
}

/* Values and functions that the optimiser cannot see through. */
static volatile int32_t one = 1;
#define OPAQUE __attribute__((noinline))

/* Each feature is a constructor, so any number of them make one program. */
#define FEATURE(name) __attribute__((constructor)) static void feature_##name(void)
#endif
