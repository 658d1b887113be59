#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

struct Shape {
  virtual ~Shape() {}
  virtual std::string name() const = 0;
  virtual int area(int side) const = 0;
};
struct Round : Shape {};
struct BadSide : std::runtime_error {
  using runtime_error::runtime_error;
};

inline std::vector<Shape *(*)()> &makers() {
  static std::vector<Shape *(*)()> all;
  return all;
}

template <class T> struct Tally {
  static inline int count = (puts("one tally"), 0);
};

void check(int side);
