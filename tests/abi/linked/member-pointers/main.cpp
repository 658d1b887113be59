#include "counter.h"

namespace {
struct Local : Counter {
  int32_t d() { return value + 6; }
  int32_t e() { return value + 7; }
};
}

/* Several in a row, so that some would have odd places in Wasm's table. */
static int32_t (Local::*volatile members[])() = {&Counter::a, &Counter::b, &Counter::c, &Counter::in_header,
                                                 &Counter::overridable, &Local::d, &Local::e};

int32_t ne_core_main(int32_t, char *[]) {
  Local local;
  for (auto member : members) show("member", (local.*member)());
  Second *volatile second = &local;
  show("through a variadic thunk", second->sum(2, 100, 2000));
  return 0;
}
