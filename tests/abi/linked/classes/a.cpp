#include "shapes.h"

static Square global(3);

int32_t ne_core_main(int32_t, char *[]) {
  Square local(Counter<int32_t>::next());
  Shape *shapes[] = {&global, &local, make_rectangle(calls(), 5), new Square(calls())};
  for (Shape *shape : shapes) show(shape->name, shape->area());
  delete shapes[2];
  delete shapes[3];

  Tagged *many = new Tagged[3];
  auto doubled = [&](int32_t index) { return many[index].read_tag() * 2; };
  show("lambda", doubled(2));
  delete[] many;
  static Square late(Counter<int32_t>::next());
  return (int32_t)late.side;
}
