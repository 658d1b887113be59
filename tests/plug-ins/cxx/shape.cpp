// Built twice: the same class name stands for two classes.
#include "api.h"

struct Own : BASE {
  std::string name() const override { return std::string(NAME) + " and a long enough tail"; }
  int area(int side) const override {
    if (side == 0) throw BadSide(NAME);
    try {
      check(side);
    } catch (const BadSide &error) {
      return printf("%s caught %s\n", NAME, error.what());
    }
    return side * side * FACTOR;
  }
};

static struct Registration {
  std::string text = NAME " is unregistered, at some length";
  Registration() { makers().push_back([]() -> Shape * { return new Own; }), Tally<int>::count++; }
  ~Registration() { puts(text.c_str()); }
} registration;

inline int calls() {
  static int count;
  return ++count;
}

extern "C" __attribute__((visibility("default"))) int call() {
  int (Own::*member)(int) const = &Own::area;
  return calls() + (Own().*member)(1);
}
