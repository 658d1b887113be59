#include <stdarg.h>

int overridden(void) { return 5; }
int weak_value = 6, given_a_value = 70;
__attribute__((common)) int shared_table[100000];

void fill_table(void) {
  for (int i = 0; i < 100000; i++) shared_table[i] = 800;
}

static int value = 9;
static int twice(int n) { return n * 2; }
int sum(int count, ...) {
  va_list list;
  va_start(list, count);
  int total = 0;
  while (count--) total += va_arg(list, int);
  return total;
}
extern int other_value __attribute__((alias("value")));
int other_name(int) __attribute__((alias("twice")));
int other_sum(int, ...) __attribute__((weak, alias("sum")));

__attribute__((used, section("plugins"))) static const int plugin = 200;
