// C++ without its standard library: classes, templates, new and delete. libc's headers work.
//
//   ne-cloud build main.cpp && ne-cloud run main.ne
#include <math.h>
#include <stdio.h>

struct Shape {
  virtual ~Shape() = default;
  virtual const char *name() const = 0;
  virtual double area() const = 0;
};

class Circle : public Shape {
  double radius;

public:
  explicit Circle(double radius) : radius(radius) {}
  const char *name() const override { return "circle"; }
  double area() const override { return M_PI * radius * radius; }
};

class Square : public Shape {
  double side;

public:
  explicit Square(double side) : side(side) {}
  const char *name() const override { return "square"; }
  double area() const override { return side * side; }
};

template <typename T> class Owned {
  T *object;

public:
  Owned(T *object) : object(object) {}
  Owned(const Owned &) = delete;
  Owned &operator=(const Owned &) = delete;
  ~Owned() { delete object; }
  T *operator->() const { return object; }
};

// Made before main, and destroyed after it.
static struct Total {
  double area = 0;
  Total() { puts("Areas:"); }
  ~Total() { printf("  total  %6.2f\n", area); }
} total;

int main() {
  const Owned<Shape> shapes[] = {new Circle(2), new Square(3)};
  for (const auto &shape : shapes) {
    printf("  %s %6.2f\n", shape->name(), shape->area());
    total.area += shape->area();
  }
}
