/* The allocator's front. A small chunk that is freed goes on a list for its size, still marked as in use, and comes off
 * it in a few instructions. The lists are emptied into the arena, where chunks merge, before the heap grows. */
#include "portable/entry.h"
#include "portable/heap/chunk.h"
#include "program.h"

/* An empty list is refilled with about this many bytes of neighbouring chunks. */
enum { REFILL_SIZE = 2048 };

#define FAST_PATH static inline __attribute__((always_inline))
#define SLOW_PATH __attribute__((noinline))

/* With threads, these stay empty. */
static Chunk *caches[SMALL_CLASSES];
Lock __ne_heap_lock;

static void empty_caches(void) {
  if (__ne_empty_shared_caches) return __ne_empty_shared_caches();
  for (uint32_t class = 0; class < SMALL_CLASSES; class++) {
    for (Chunk *chunk = caches[class], *next; chunk; chunk = next) {
      next = chunk->next;
      __ne_arena_give(chunk);
    }
    caches[class] = NULL;
  }
}

Chunk *__ne_take_chunk(uint64_t least, uint64_t most, bool may_map) {
  Chunk *chunk = __ne_arena_take(least, most);
  if (chunk) return chunk;
  empty_caches();
  chunk = __ne_arena_take(least, most);
  if (!chunk && may_map && least >= __ne_mapping_threshold) chunk = __ne_map_chunk(least);
  if (!chunk && __ne_arena_grow(least)) chunk = __ne_arena_take(least, most);
  return chunk;
}

static Chunk *refill(uint64_t size) {
  Chunk *first = __ne_take_chunk(size, (uint32_t)REFILL_SIZE / (uint32_t)size * size, false);
  if (!first || size_of(first) < size + SMALLEST_CHUNK) return first;
  Chunk **end = &caches[size / ALIGNMENT];
  Chunk *rest = split(first, size);
  while (size_of(rest) >= size + SMALLEST_CHUNK) {
    *end = rest;
    end = &rest->next;
    rest = split(rest, size);
  }
  *end = NULL;
  /* The last piece has whatever size was left over. */
  __ne_free(memory_of(rest));
  return first;
}

static uint8_t *conclude(uint64_t *result, Chunk *chunk) {
  if (!chunk) {
    __ne_fail(result, NE_CORE_RESULT_ALLOCATION_FAILED, ENOMEM);
    return NULL;
  }
  succeed(result);
  return memory_of(chunk);
}

static Chunk *take_for(uint64_t request) {
  uint64_t size = chunk_size_for(request);
  return request > LARGEST_REQUEST ? NULL : size < SMALL_LIMIT ? refill(size) : __ne_take_chunk(size, size, true);
}

SLOW_PATH uint8_t *__ne_allocate_slowly(uint64_t *result, uint64_t request) {
  LOCKED(__ne_heap_lock);
  return conclude(result, take_for(request));
}

FAST_PATH uint8_t *allocate(uint64_t *result, uint64_t request) {
  if (__builtin_expect(request <= SMALL_LIMIT - ALIGNMENT - HEADER_SIZE, true)) {
    Chunk **cache = &caches[chunk_size_for(request) / ALIGNMENT];
    Chunk *chunk = *cache;
    if (__builtin_expect(chunk != NULL, true)) {
      *cache = chunk->next;
      succeed(result);
      return memory_of(chunk);
    }
  }
  return __ne_allocate_shared ? __ne_allocate_shared(result, request) : __ne_allocate_slowly(result, request);
}

SLOW_PATH void __ne_free_slowly(Chunk *chunk) {
  if (chunk->header & FREE || size_of(chunk) < SMALL_LIMIT) __ne_fatal(FREED_TWICE);
  LOCKED(__ne_heap_lock);
  if (chunk->header & MAPPED) __ne_unmap_chunk(chunk);
  else __ne_arena_give(chunk);
}

FAST_PATH void release(uint64_t *result, void *memory) {
  succeed(result);
  if (!memory) return;
  Chunk *chunk = chunk_of(memory);
  if (__ne_free_shared) return __ne_free_shared(chunk);
  uint64_t header = chunk->header;
  bool is_small_and_in_use = !(header & ~(uint64_t)(SMALL_LIMIT - ALIGNMENT + PREVIOUS_FREE));
  if (__builtin_expect(is_small_and_in_use && caches[header / ALIGNMENT] != chunk, true)) {
    chunk->next = caches[header / ALIGNMENT];
    caches[header / ALIGNMENT] = chunk;
  } else {
    __ne_free_slowly(chunk);
  }
}

ENTRY(ne_core_allocate, allocate);
ENTRY(ne_core_free, release);

void *__ne_allocate(uint64_t size) { return allocate(NULL, size); }
void __ne_free(void *memory) { release(NULL, memory); }

static uint64_t cached_limit(void) { return __ne_free_shared ? SHARED_LIMIT : SMALL_LIMIT; }

static bool resize(Chunk *chunk, uint64_t size) {
  LOCKED(__ne_heap_lock);
  return __ne_arena_resize(chunk, size);
}

static uint8_t *reallocate(uint64_t *result, void *memory, uint64_t request) {
  if (!memory || request > LARGEST_REQUEST) return allocate(result, request);
  Chunk *chunk = chunk_of(memory);
  uint64_t size = chunk_size_for(request), current = size_of(chunk);
  succeed(result);
  if (chunk->header & MAPPED) {
    Chunk *moved = size >= GRANULE ? __ne_remap_chunk(chunk, size) : NULL;
    if (moved) return memory_of(moved);
  } else if (size <= current && size > current / 2 && current < cached_limit()) {
    return memory;
  } else if ((current >= cached_limit() || size >= cached_limit()) && resize(chunk, size)) {
    /* Between two cached sizes a copy is cheaper than a visit to the arena. */
    return memory;
  }
  uint8_t *moved = allocate(result, request);
  if (!moved) return NULL;
  __builtin_memcpy(moved, memory, request < capacity_of(chunk) ? request : capacity_of(chunk));
  release(NULL, memory);
  return moved;
}
ENTRY(ne_system_reallocate, reallocate);

void *__ne_reallocate(void *memory, uint64_t size) { return reallocate(NULL, memory, size); }

/* Memory that is new from the system is not cleared again, so its pages cost nothing until they are used. */
static uint8_t *allocate_zeroed(uint64_t *result, uint64_t size) {
  if (size < cached_limit()) {
    uint8_t *memory = allocate(result, size);
    return memory ? __builtin_memset(memory, 0, size) : NULL;
  }
  take_lock(&__ne_heap_lock);
  uint8_t *memory = conclude(result, take_for(size));
  uint64_t dirty = __ne_arena_dirty_bytes;
  give_lock(&__ne_heap_lock);
  if (!memory || chunk_of(memory)->header & MAPPED) return memory;
  return __builtin_memset(memory, 0, size < dirty ? size : dirty);
}
ENTRY(ne_system_allocate_zeroed, allocate_zeroed);

static uint8_t *allocate_aligned(uint64_t *result, uint64_t alignment, uint64_t request) {
  if (!require(result, alignment && !(alignment & (alignment - 1)))) return NULL;
  if (alignment <= ALIGNMENT || request > LARGEST_REQUEST) return allocate(result, request);
  uint64_t size = chunk_size_for(request), padded = size + alignment + SMALLEST_CHUNK;
  LOCKED(__ne_heap_lock);
  Chunk *chunk = alignment <= LARGEST_REQUEST ? __ne_take_chunk(padded, padded, false) : NULL;
  if (!chunk) return conclude(result, NULL);
  uintptr_t start = (uintptr_t)memory_of(chunk);
  if (start % alignment) {
    Chunk *before = chunk;
    chunk = split(before, round_up(start + SMALLEST_CHUNK, alignment) - start);
    __ne_arena_give(before);
  }
  __ne_arena_resize(chunk, size);
  return conclude(result, chunk);
}
ENTRY(ne_system_allocate_aligned, allocate_aligned);

void *__ne_allocate_aligned(uint64_t alignment, uint64_t size) { return allocate_aligned(NULL, alignment, size); }

static uint64_t usable_size(uint64_t *result, const void *memory) {
  succeed(result);
  return memory ? capacity_of(chunk_of(memory)) : 0;
}
ENTRY(ne_system_usable_size, usable_size);
