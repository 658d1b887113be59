/* A program's own definitions win over the runtime's, and may use the runtime's others. */
#include "check.h"

typedef __SIZE_TYPE__ size_t;
void *memmove(void *, const void *, size_t);

static volatile int copies, greetings;

__attribute__((noinline, no_builtin)) void *memcpy(void *to, const void *from, size_t size) {
  copies++;
  return memmove(to, from, size);
}

static void greet(uint64_t *outcome) { greetings++; }
void (*ne_core_hello_world)(uint64_t *) = greet;

int32_t ne_core_main(int32_t argc, char *argv[]) {
  char text[4];
  ((__typeof__(memcpy) *volatile){memcpy})(text, "own", 4);
  CHECK(copies == 1 && same(text, "own"));
  ne_core_hello_world(NULL);
  CHECK(greetings == 1);
  WORKS(ne_core_error(&result, 1, "file", 2, "the rest of its file is still there"));
  return DONE();
}
