/* A mapping goes back to the heap with its last page, and not before. */
#include <ne_core/ne_core.h>
#include <stdio.h>
#include <sys/mman.h>

static volatile int freed;
static void count(uint64_t *result, void *memory) { freed++; }

int main(void) {
  char *pages = mmap(0, 3 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  ne_core_free = count;
  const int order[] = {1, 1, 0, 2, 2};
  for (int i = 0; i < 5; i++) {
    munmap(pages + order[i] * 4096, 4096);
    printf("page %d: %d freed\n", order[i], freed);
  }
}
