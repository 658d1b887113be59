#include "../../print.h"

struct Shape {
  const char *name;
  explicit Shape(const char *name) : name(name) {}
  virtual ~Shape() { print(name), print(" destroyed\n"); }
  virtual int64_t area() const = 0;
};

struct Tagged {
  int32_t tag = 77;
  virtual int32_t read_tag() const { return tag; }
};

struct Square final : Tagged, Shape {
  int64_t side;
  explicit Square(int64_t side) : Shape("square"), side(side) {}
  int64_t area() const override { return side * side; }
};

template <typename T> struct Counter {
  static T count;
  static T next() { return ++count; }
};
template <typename T> T Counter<T>::count = (print("counter initialised\n"), T(10));

inline int64_t calls() {
  static int64_t total = (print("guarded static initialised\n"), one);
  return total++;
}

Shape *make_rectangle(int64_t width, int64_t height);
