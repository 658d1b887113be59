#include "../../print.h"

__attribute__((weak)) int32_t overridden(void) { return 1; }
__attribute__((weak)) int32_t kept(void) { return 2; }
__attribute__((weak)) int32_t weak_value = 3;
extern int32_t missing(void) __attribute__((weak));
extern int32_t missing_value __attribute__((weak));
__attribute__((common)) int32_t shared_table[1];
__attribute__((common)) int32_t given_a_value;
int32_t neighbour = 4, other_name(int32_t), other_sum(int32_t, ...);
extern int32_t other_value;
void fill_table(void);

__attribute__((used, section("plugins"))) static const int32_t plugin = 100;
extern const int32_t __start_plugins[], __stop_plugins[];

int32_t ne_core_main(int32_t argc, char *argv[]) {
  show("weak functions", overridden() * 10 + kept());
  show("weak value", weak_value);
  show("missing", (missing ? missing() : -1) + (&missing_value ? 10 : -10));
  fill_table();
  show("common", shared_table[0] + given_a_value + neighbour);
  show("aliases", other_name(other_value) + other_sum(2, 30, 400));
  for (const int32_t *entry = __start_plugins; entry < __stop_plugins; entry++) show("plugin", *entry);
  return 0;
}
