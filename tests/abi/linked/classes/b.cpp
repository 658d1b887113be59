#include "shapes.h"

namespace {
struct Rectangle : Shape {
  int64_t width, height;
  Rectangle(int64_t width, int64_t height) : Shape("rectangle"), width(width), height(height) {}
  int64_t area() const override { return width * height; }
};
}

Shape *make_rectangle(int64_t width, int64_t height) {
  Square scratch(Counter<int32_t>::next());
  return new Rectangle(width + calls(), height + scratch.side);
}
