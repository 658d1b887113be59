/* A little of each thing that a pass rewrites, so that mutations of it reach them all. */
#include "ne_core/ne_core.h"
#include <stdarg.h>

struct triple {
  long a, b, c;
};

extern int ne_absent_call(double);
int library_answer(void) __attribute__((weak));
static _Thread_local int started;

__attribute__((constructor)) static void start(void) { started = 1; }

__attribute__((noinline)) long sum(int count, ...) {
  va_list list;
  va_start(list, count);
  long total = 0;
  while (count-- > 0) total += va_arg(list, long);
  va_end(list);
  return total;
}

__attribute__((noinline)) struct triple rotate(struct triple t) { return (struct triple){t.b, t.c, t.a}; }

int32_t ne_core_main(int32_t argc, char *argv[]) {
  static void *const labels[] = {&&even, &&odd};
  char buffer[argc + 1];
  struct triple t = rotate((struct triple){argc, 2, 3});
  buffer[argc] = argv[0][0];
  goto *labels[argc & 1];
even:
  ne_core_hello_world(NULL);
odd:
  __atomic_fetch_add(&started, buffer[argc], __ATOMIC_SEQ_CST);
  return sum(2, t.a, (long)(((__int128)t.c << 70) / (argc + 3))) + ne_absent_call(0.5) + (library_answer != NULL);
}
