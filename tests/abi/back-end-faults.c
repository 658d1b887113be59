/* Each of these once came out differently on some target. */
#include <setjmp.h>

#include "print.h"

static int32_t seven(void) { return 7; }

FEATURE(tagged_functions) {
  static const struct {
    char kind;
    const char *tagged[2];
  } table = {1, {(char *)seven + 1, (char *)seven + (1ull << 48)}};
  show("low tag", table.tagged[one - 1] - (char *)seven);
  show("high tag", table.tagged[one] - (char *)seven);
}

int32_t numbers[] = {1, 2, 3, 4, 5};
OPAQUE int32_t before(int32_t *end) { return end[-sizeof(char)]; }
OPAQUE int32_t around_fourth(uint64_t index) { return (numbers + 3)[index]; }

FEATURE(unsigned_steps_back) {
  show("before", before(numbers + 2 * one));
  show("around", around_fourth(-one));
}

typedef uint64_t Limbs __attribute__((vector_size(16)));
OPAQUE Limbs scale(Limbs limbs, uint64_t factor) { return limbs * (factor & 0xfffffffffffff); }

FEATURE(masked_factors) { show("scaled", scale((Limbs){one, 3}, -one)[1]); }

static jmp_buf no_room;
static char pool[1 << 16];
static uint64_t used;
void *volatile allocated;

OPAQUE void *malloc(unsigned long size) {
  if (size > sizeof pool - used) longjmp(no_room, 1);
  used += (size + 15) & -16;
  return pool + used - ((size + 15) & -16);
}

OPAQUE void free(void *block) {
  if (block == pool + 1) longjmp(no_room, 2);
}

FEATURE(jumps_from_the_allocator) {
  switch (setjmp(no_room)) {
    case 0: allocated = malloc(one << 20); break;
    case 1: free(pool + one); break;
    case 2: print("jumped twice\n");
  }
}

static void touch(char *room) { *room = 1; }
static void (*volatile use)(char *) = touch;

/* The stack has room for one of these at a time. */
OPAQUE static void first_large_frame(void) {
  char room[5 << 20];
  use(room);
}

static void second_large_frame(void) {
  char room[5 << 20];
  use(room);
}

FEATURE(large_frames) {
  void (*volatile second)(void) = second_large_frame;
  first_large_frame();
  second();
  print("frames fit\n");
}

int32_t ne_core_main(int32_t argc, char *argv[]) { return 0; }
