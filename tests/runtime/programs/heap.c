/* The allocator. The argument picks a part. */
#include "check.h"

#define MiB ((uint64_t)1 << 20)
#define NO_MEMORY(...) GIVES(NE_CORE_RESULT_ALLOCATION_FAILED, CHECK(!(__VA_ARGS__)))

typedef struct {
  uint8_t *memory;
  uint64_t size;
  uint8_t fill;
} Block;

/* Looks at every byte of a small block, and at both ends and a sample of a large one. */
static int holds(const uint8_t *memory, uint64_t size, uint8_t fill) {
  for (uint64_t i = 0; i < size; i += i < 128 || size - i <= 512 ? 1 : 251) {
    if (memory[i] != fill) return 0;
  }
  return 1;
}

static uint64_t random_size(void) {
  uint64_t kind = next_random() % 1000;
  return next_random() % (kind < 700 ? 130 : kind < 900 ? 1200 : kind < 997 ? 20000 : 900000);
}

/* Every block is filled to its usable size, so any two that overlap show. */
static void churn(void) {
  static Block blocks[3000];
  for (int step = 0; step < 120000 && !failures; step++) {
    Block *block = &blocks[next_random() % 3000];
    CHECK(holds(block->memory, block->size, block->fill));
    uint64_t size = random_size(), action = next_random() % 8, alignment = 16;
    if (action < 2) {
      WORKS(block->memory = ne_system_reallocate(&result, block->memory, size));
      CHECK(holds(block->memory, size < block->size ? size : block->size, block->fill));
    } else {
      WORKS(ne_core_free(&result, block->memory));
      *block = (Block){0};
      /* Now and then nearly everything is freed. */
      if (action < 4 || step / 10000 % 4 == 3) continue;
      if (action == 4) {
        WORKS(block->memory = ne_system_allocate_zeroed(&result, size));
        CHECK(holds(block->memory, size, 0));
      } else if (action == 5) {
        alignment = (uint64_t)1 << next_random() % 14;
        WORKS(block->memory = ne_system_allocate_aligned(&result, alignment, size));
      } else {
        WORKS(block->memory = ne_core_allocate(&result, size));
      }
    }
    CHECK(block->memory && (uint64_t)block->memory % alignment == 0 && (uint64_t)block->memory % 16 == 0);
    CHECK((block->size = ne_system_usable_size(NULL, block->memory)) >= size);
    ne_core_memory_set(block->memory, block->fill = (uint8_t)(step | 1), block->size);
  }
}

/* Each round asks for 8 MiB in blocks of a new size, which fits where the last one was only if freed blocks merge. */
static void reuse(void) {
  uint64_t lowest = -1, highest = 0;
  for (uint64_t size = 40; size < 100000; size += size / 2) {
    void **last = NULL;
    for (uint64_t total = 0; total < 8 * MiB; total += size) {
      void **block = (void **)ne_core_allocate(NULL, size);
      *block = last;
      last = block;
      if ((uint64_t)block < lowest) lowest = (uint64_t)block;
      if ((uint64_t)block > highest) highest = (uint64_t)block;
    }
    for (void **next; last; last = next) {
      next = *last;
      ne_core_free(NULL, last);
    }
  }
  CHECK(highest - lowest < 16 * MiB);

  uint8_t *growing = ne_core_allocate(NULL, 2000);
  int moves = 0;
  for (uint64_t size = 3000; size < 4 * MiB; size += 1000) {
    uint8_t *grown = ne_system_reallocate(NULL, growing, size);
    moves += grown != growing;
    growing = grown;
  }
  CHECK(moves < 10);

  /* Enough that the top of the heap goes back to the system, and comes back as zeros. */
  for (int round = 0; round < 2; round++) {
    static uint8_t *blocks[500];
    for (int i = 0; i < 500; i++) {
      CHECK(holds(blocks[i] = ne_system_allocate_zeroed(NULL, 100000), 100000, 0));
      ne_core_memory_set(blocks[i], 1, 100000);
    }
    for (int i = 0; i < 500; i++) ne_core_free(NULL, blocks[i]);
  }
}

static void limits(void) {
  uint8_t *block = ne_core_allocate(NULL, 1);
  *block = 7;
  for (uint64_t below = 0; below < 100; below++) {
    NO_MEMORY(ne_core_allocate(&result, (uint64_t)-1 - below));
    NO_MEMORY(ne_system_allocate_zeroed(&result, (uint64_t)-1 - below));
    NO_MEMORY(ne_system_reallocate(&result, block, (uint64_t)-1 - below));
    NO_MEMORY(ne_system_allocate_aligned(&result, 64, (uint64_t)-1 - below));
  }
  NO_MEMORY(ne_system_allocate_aligned(&result, (uint64_t)1 << 63, 1));
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_system_allocate_aligned(&result, 48, 1));
  CHECK(*block == 7 && ne_system_usable_size(NULL, NULL) == 0);
  WORKS(CHECK(ne_core_allocate(&result, 0) != ne_core_allocate(NULL, 0)));
}

/* Wasm only. Few pages are touched, so it costs little. */
static void exhaust(void) {
  NO_MEMORY(ne_core_allocate(&result, 4096 * MiB));
  NO_MEMORY(ne_core_allocate(&result, 4096 * MiB + 16));
  NO_MEMORY(ne_core_allocate(&result, (uint64_t)1 << 40));
  uint8_t *last = NULL, *block;
  int count = 0;
  for (; count < 100 && (block = ne_core_allocate(&result, 256 * MiB)); count++) {
    CHECK(block > last && (uint64_t)block + 256 * MiB <= 4096 * MiB);
    last = block;
  }
  CHECK(count == 15 && result == NE_CORE_RESULT_ALLOCATION_FAILED);
  WORKS(ne_system_random(&result, last, 8));
  ne_core_memory_copy(last, "high\n", 6);
  print((char *)last);
  ne_core_free(NULL, last);
  CHECK(ne_core_allocate(NULL, 300 * MiB) == last);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  if (same(argv[1], "churn")) churn();
  else if (same(argv[1], "reuse")) reuse();
  else if (same(argv[1], "limits")) limits();
  else if (same(argv[1], "exhaust")) exhaust();
  else {
    void *block = ne_core_allocate(NULL, same(argv[1], "free-small-twice") ? 10 : 10000);
    ne_core_free(NULL, block);
    ne_core_free(NULL, block);
  }
  return DONE();
}
