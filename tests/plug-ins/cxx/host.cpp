#include <dlfcn.h>

#include <memory>

#include "api.h"

void check(int side) {
  if (side < 0) throw BadSide("the host's");
}

int main() {
  printf("%zu makers\n", makers().size());
  void *square = dlopen("./square.so", RTLD_NOW), *circle = dlopen("./circle.so", RTLD_NOW);
  printf("%zu makers, tally %d\n", makers().size(), Tally<int>::count);
  for (auto make : makers()) {
    std::unique_ptr<Shape> shape(make());
    printf("%s: %d, round %d\n", shape->name().c_str(), shape->area(2), !!dynamic_cast<Round *>(shape.get()));
    shape->area(-1);
    try {
      shape->area(0);
    } catch (const BadSide &error) {
      printf("the host caught %s\n", error.what());
    }
  }
  for (void *library : {square, square, circle}) printf("call %d\n", ((int (*)())dlsym(library, "call"))());
  makers().clear();
  dlclose(square);
  square = dlopen("./square.so", RTLD_NOW);
  printf("call %d, tally %d\n", ((int (*)())dlsym(square, "call"))(), Tally<int>::count);
}
