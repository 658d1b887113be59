#include "../classes/shapes.h"

struct Noisy {
  int32_t id;
  ~Noisy() { show("thread_local destroyed", id); }
};
thread_local Noisy noisy{5};

int32_t ne_core_main(int32_t, char *[]) {
  Square square(4);
  Shape *volatile shape = &square;
  try {
    show("cross cast", dynamic_cast<Tagged *>(shape)->read_tag() + noisy.id);
    Tagged plain, *volatile tagged = &plain;
    show("failed cast", dynamic_cast<Shape *>(tagged) == nullptr);
  } catch (...) {
    print("never\n");
  }
  return 0;
}
