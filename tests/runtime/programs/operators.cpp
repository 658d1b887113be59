/* new and delete in every form, static guards, and the order of destructors, with no C++ library. */
#include "check.h"

typedef __SIZE_TYPE__ size_t;
namespace std {
enum class align_val_t : size_t {};
struct nothrow_t {};
extern const nothrow_t nothrow;
} // namespace std

#define DECLARE_FORMS(new, delete)                                                    \
  void *operator new(size_t, const std::nothrow_t &) noexcept;                        \
  void *operator new(size_t, std::align_val_t, const std::nothrow_t &) noexcept;      \
  void operator delete(void *, size_t) noexcept;                                      \
  void operator delete(void *, size_t, std::align_val_t) noexcept;                    \
  void operator delete(void *, const std::nothrow_t &) noexcept;                      \
  void operator delete(void *, std::align_val_t, const std::nothrow_t &) noexcept;
DECLARE_FORMS(new, delete)
DECLARE_FORMS(new[], delete[])

static int live;

#ifdef REPLACE
void *operator new(size_t size) { return live++, ne_core_allocate(NULL, size); }
void operator delete(void *memory) noexcept { live--, ne_core_free(NULL, memory); }
enum { COUNTED = 3 };
#else
enum { COUNTED = 0 };
#endif

static void *volatile blocks[6];

#define USE_FORMS(new, delete)                                                \
  blocks[0] = operator new(10);                                               \
  blocks[1] = operator new(10);                                               \
  blocks[2] = operator new(10, std::nothrow);                                 \
  blocks[3] = operator new(10, wide);                                         \
  blocks[4] = operator new(10, wide);                                         \
  blocks[5] = operator new(10, wide, std::nothrow);                           \
  CHECK(live == COUNTED);                                                     \
  for (int i = 0; i < 6; i++) CHECK(blocks[i] && (size_t)blocks[i] % (i < 3 ? 16 : 256) == 0); \
  operator delete(blocks[0]);                                                 \
  operator delete(blocks[1], (size_t)10);                                     \
  operator delete(blocks[2], std::nothrow);                                   \
  operator delete(blocks[3], wide);                                           \
  operator delete(blocks[4], 10, wide);                                       \
  operator delete(blocks[5], wide, std::nothrow);                             \
  CHECK(live == 0);                                                           \
  CHECK(!(blocks[0] = operator new((size_t)-1, wide, std::nothrow)));         \
  if (!COUNTED) CHECK(!(blocks[0] = operator new((size_t)-1, std::nothrow)));

struct Loud {
  const char *name;
  Loud(const char *name) : name(name) { print("+"), print_line(name); }
  ~Loud() { print("-"), print_line(name); }
};

static Loud global("global");
__attribute__((noinline)) static void use_local() { static Loud local("local"); }

struct Abstract {
  __attribute__((optnone)) static void call(Abstract *self) { self->missing(); }
  Abstract() { call(this); }
  virtual void missing() = 0;
};
struct Concrete : Abstract {
  void missing() override {}
};

int32_t ne_core_main(int32_t argc, char *argv[]) {
  if (same(argv[1], "pure")) Concrete();
  if (same(argv[1], "exhaust")) blocks[0] = operator new((size_t)-1);
  const std::align_val_t wide{256};
  USE_FORMS(new, delete)
  USE_FORMS(new[], delete[])
  use_local();
  use_local();
  return DONE();
}
