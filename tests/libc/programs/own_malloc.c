/* A program may replace the allocator, and libc's own functions then use it too. */
#include <stdlib.h>

#include "show.h"

static _Alignas(16) char arena[1 << 20];
static size_t used;

void *malloc(size_t size) {
  void *block = arena + used;
  used += (size + 31) & ~15;
  return block;
}

void free(void *block) {}
void *calloc(size_t count, size_t size) { return malloc(count * size); }
void *realloc(void *block, size_t size) { return block ? memmove(malloc(size), block, size) : malloc(size); }

/* This shares its file in libc with rand(). */
static int random_calls;
long random(void) { return ++random_calls; }

int main(void) {
  char *volatile copy = strdup("text");
  SHOW(copy >= arena && copy < arena + sizeof arena);
  SHOW(random());
  SHOW(rand() >= 0);
  SHOW_TEXT(copy);
}
