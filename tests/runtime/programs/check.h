/* For programs that check themselves with no libc. A failed check prints its line; DONE prints "ok" if none failed. */
#include "ne_io/ne_io.h"
#include "ne_system/ne_system.h"
#include "ne_time/ne_time.h"

#define UNUSED __attribute__((unused))

static uint64_t result;
static int failures;

UNUSED static uint64_t length_of(const char *text) {
  const volatile char *end = text;
  while (*end) end++;
  return (uint64_t)(end - text);
}

UNUSED static int same(const char *a, const char *b) {
  return a && b && length_of(a) == length_of(b) && !ne_core_memory_compare(a, b, length_of(a));
}

UNUSED static void print(const char *text) {
  ne_core_stream output;
  ne_io_get_output(NULL, &output);
  output.write(NULL, &output, text, length_of(text), NE_CORE_TRUE);
}

UNUSED static void print_line(const char *text) {
  print(text);
  print("\n");
}

UNUSED static void print_number(uint64_t value) {
  char digit[2] = {(char)('0' + value % 10), 0};
  if (value >= 10) print_number(value / 10);
  print(digit);
}

UNUSED static void check(int holds, int line, const char *text) {
  if (holds || ++failures > 20) return;
  print("line ");
  print_number((uint64_t)line);
  print(": ");
  print(text);
  print(" (error number ");
  print_number((uint64_t)ne_system_get_error_number(NULL));
  print(")\n");
}

#define CHECK(...) check(!!(__VA_ARGS__), __LINE__, #__VA_ARGS__)

/* Each evaluates a call that was given `&result`. */
#define GIVES(code, ...) (result = 0, (void)(__VA_ARGS__), check(result == (code), __LINE__, #__VA_ARGS__))
#define WORKS(...) GIVES(NE_CORE_RESULT_SUCCESS, __VA_ARGS__)
#define FAILS(code, number, ...) (GIVES(code, __VA_ARGS__), CHECK(ne_system_get_error_number(NULL) == (number)))

#define DONE() (failures ? 1 : (print_line("ok"), 0))

UNUSED static uint64_t next_random(void) {
  static uint64_t state = 0x9e3779b97f4a7c15;
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}
