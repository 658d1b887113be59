/* Casts up, down and across, with virtual, repeated and private bases; and typeid. */
#include "check.h"

struct A { virtual ~A() {} int a; };
struct B { virtual ~B() {} int b; };
struct Single : A {};
struct Both : Single, B {};
struct Unrelated { virtual ~Unrelated() {} };

struct Left : virtual A { int left; };
struct Right : virtual A { int right; };
struct Diamond : B, Left, Right {};

struct First : A {};
struct Second : A {};
struct Twice : First, Second, B {};

struct LeftAgain : Left {};
struct LeftOnceMore : Left {};
struct TwoLefts : LeftAgain, LeftOnceMore {};

struct Hidden : private Single, B {
  A *base() { return this; }
  Single *single() { return this; }
};

/* Hides the object's type from the optimiser. */
template <class To, class From> __attribute__((optnone)) To *cast(From *from) { return dynamic_cast<To *>(from); }

namespace std {
struct type_info {
  void *vtable;
  const char *name;
};
} // namespace std

template <class From> __attribute__((optnone)) const std::type_info &type_of(From &from) { return typeid(from); }

struct Building : virtual A {
  Building();
};
struct Built : B, Building {};
Building::Building() { CHECK(cast<Building, A>(this) == this && !cast<Built, A>(this)); }

int32_t ne_core_main(int32_t argc, char *argv[]) {
  Both both;
  CHECK(cast<Both, A>(&both) == &both && cast<Both, B>(&both) == &both && cast<Single, A>(&both) == &both);
  CHECK(cast<B, A>(&both) == &both && cast<A, B>(&both) == &both && cast<void, B>(&both) == &both);
  CHECK(!cast<Unrelated, A>(&both) && !cast<Diamond, B>(&both) && !cast<Both, A>(nullptr));

  Diamond diamond;
  CHECK(cast<Diamond, A>(&diamond) == &diamond && cast<Right, A>(&diamond) == &diamond);
  CHECK(cast<Right, Left>(&diamond) == &diamond && cast<A, B>(&diamond) == &diamond);

  Twice twice;
  A *second = static_cast<Second *>(&twice);
  CHECK(cast<Twice>(second) == &twice && cast<Second>(second) == &twice && cast<First>(second) == &twice);
  CHECK(!cast<A, B>(&twice));

  TwoLefts lefts;
  CHECK(!cast<Left, A>(&lefts) && cast<LeftOnceMore, A>(&lefts) == &lefts);

  Hidden hidden;
  CHECK(cast<Single>(hidden.base()) == hidden.single());
  CHECK(!cast<B>(hidden.base()) && !cast<Single, B>(&hidden) && cast<Hidden, B>(&hidden) == &hidden);

  Built built;

  CHECK(&type_of<B>(both) == &typeid(Both) && &type_of<A>(diamond) == &typeid(Diamond));
#ifndef _MSC_VER
  CHECK(same(typeid(int).name, "i") && same(typeid(const char *).name, "PKc") && same(typeid(A *).name, "P1A"));
#endif
  return DONE();
}
