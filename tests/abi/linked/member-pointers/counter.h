#include <stdarg.h>

#include "../../print.h"

struct First {
  virtual int32_t padding() { return 0; }
};

struct Second {
  virtual int32_t sum(int32_t count, ...) = 0;
};

struct Counter : First, Second {
  int32_t value = 10;
  int32_t a(), b(), c();
  int32_t in_header() { return value + 4; }
  virtual int32_t overridable() { return value + 5; }
  int32_t sum(int32_t count, ...) override;
};
