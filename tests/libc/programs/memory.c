#define _GNU_SOURCE
#include <fcntl.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "show.h"

/* Keeps the compiler from removing an allocation. */
static void *volatile block;

static void allocate(void) {
  volatile size_t huge = SIZE_MAX / 2;
  SHOW_POINTER(block = malloc(0));
  SHOW((block = malloc(huge)) == 0 && *(volatile int *)&errno == ENOMEM);
  SHOW((block = calloc(huge, 4)) == 0);
  SHOW_POINTER(block = reallocarray(0, huge, 4));
  block = strcpy(malloc(10), "kept");
  SHOW(realloc(block, huge) == 0);
  SHOW_TEXT(block = realloc(block, 1 << 20));
  SHOW(malloc_usable_size(block) >= 1 << 20);
  SHOW((block = realloc(block, 0)) == 0);
  SHOW((uintptr_t)(block = aligned_alloc(4096, 4096)) % 4096);
  void *aligned;
  SHOW(posix_memalign(&aligned, 24, 8) == EINVAL);
  SHOW(posix_memalign(&aligned, 256, 8) ?: (uintptr_t)(block = aligned) % 256);
}

static void map(void) {
  long page = sysconf(_SC_PAGESIZE);
  int both = PROT_READ | PROT_WRITE, anonymous = MAP_PRIVATE | MAP_ANONYMOUS;
  char *pages = mmap(0, 4 * page, both, anonymous, -1, 0);
  SHOW((uintptr_t)pages % page + pages[4 * page - 1]);
  memset(pages, 7, 4 * page);
  SHOW(munmap(pages, page));
  SHOW(munmap(pages, page));
  SHOW(munmap(pages + 1, page));
  SHOW(madvise(pages + page, page, MADV_DONTNEED) + pages[page]);
  SHOW(mmap(pages + 2 * page, page, both, anonymous | MAP_FIXED, -1, 0) == pages + 2 * page);
  pages = mremap(pages + 2 * page, 2 * page, 100 * page, MREMAP_MAYMOVE);
  printf("%d %d %d\n", pages[0], pages[page], pages[99 * page]);
  SHOW(mmap(0, 0, both, anonymous, -1, 0));
  SHOW(mmap(0, 1UL << 62, both, anonymous, -1, 0));
  SHOW(mmap(0, page, PROT_READ, MAP_PRIVATE, 99, 0));

  SHOW(pwrite(creat("mapped", 0644), "second page", 11, page));
  SHOW_TEXT(mmap(0, 11, PROT_READ, MAP_SHARED, open("mapped", O_RDONLY), page));
  SHOW(mmap(0, 11, both, MAP_SHARED, open("mapped", O_RDONLY), 0));
}

int main(void) {
  allocate();
  map();
}
