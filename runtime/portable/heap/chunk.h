/* The heap is a row of chunks, each a multiple of 16 bytes with an 8-byte header. A free chunk repeats its size in its
 * last word, so that it can be merged from either side, and two free chunks are never neighbours.
 *
 *   in use:  | size, flags | the program's bytes ...            |
 *   free:    | size, FREE  | next | previous | ...       | size |
 *
 * There are three tiers: per-size caches of small chunks (allocate.c), bins of merged free chunks followed by the
 * unused top of the heap (arena.c), and a mapping of its own for each huge block (mapped.c). In a program with
 * threads, shared.c takes the place of the first tier, and a lock guards the others. */
#pragma once

#include "lock.h"
#include "portable/heap/heap.h"

typedef struct Chunk Chunk;
struct __attribute__((may_alias)) Chunk {
  uint64_t header;
  Chunk *next, *previous;
};

enum { FREE = 1, PREVIOUS_FREE = 2, MAPPED = 4, FLAGS = 15 };
enum { HEADER_SIZE = 8, ALIGNMENT = 16, SMALLEST_CHUNK = 32 };

/* Chunks below this size are cached, and have a bin for each size. */
enum { SMALL_LIMIT = 1024, SMALL_CLASSES = SMALL_LIMIT / ALIGNMENT };

/* With threads, chunks up to this size are cached too, to keep them from meeting at the lock. */
enum { SHARED_LIMIT = 64 << 10 };

/* More than any address space here holds, and small enough that sums of sizes cannot overflow. */
#define LARGEST_REQUEST ((uint64_t)1 << 46)

static inline uint64_t round_up(uint64_t value, uint64_t unit) { return (value + unit - 1) & -unit; }
static inline uint64_t size_of(const Chunk *chunk) { return chunk->header & ~(uint64_t)FLAGS; }
static inline Chunk *chunk_at(const void *base, int64_t offset) { return (Chunk *)((uintptr_t)base + offset); }
static inline Chunk *chunk_of(const void *memory) { return chunk_at(memory, -HEADER_SIZE); }
static inline void *memory_of(const Chunk *chunk) { return chunk_at(chunk, HEADER_SIZE); }
static inline uint64_t capacity_of(const Chunk *chunk) { return size_of(chunk) - HEADER_SIZE; }

static inline uint64_t chunk_size_for(uint64_t request) {
  uint64_t size = round_up(request + HEADER_SIZE, ALIGNMENT);
  return size < SMALLEST_CHUNK ? SMALLEST_CHUNK : size;
}

/* Cuts a chunk that is in use into two that are, and returns the second. */
static inline Chunk *split(Chunk *chunk, uint64_t size) {
  Chunk *rest = chunk_at(chunk, size);
  rest->header = size_of(chunk) - size;
  chunk->header = size | (chunk->header & PREVIOUS_FREE);
  return rest;
}

/* A chunk of at least `least` bytes and, space allowing, of about `most`; null if the heap would have to grow. */
Chunk *__ne_arena_take(uint64_t least, uint64_t most);
/* Makes sure that taking `size` bytes will succeed. */
bool __ne_arena_grow(uint64_t size);
void __ne_arena_give(Chunk *chunk);
/* Changes a chunk's size where it is, if its neighbour allows. Shrinking always works. */
bool __ne_arena_resize(Chunk *chunk, uint64_t size);
/* Of the block that was taken last, only this many bytes at the start may hold anything but zeros. */
extern uint64_t __ne_arena_dirty_bytes;

/* Requests of this size or more try for a mapping first. */
extern uint64_t __ne_mapping_threshold;
Chunk *__ne_map_chunk(uint64_t size);
Chunk *__ne_remap_chunk(Chunk *chunk, uint64_t size);
void __ne_unmap_chunk(Chunk *chunk);

/* Held for any of the calls above, and to change a header, since a neighbour may be changing its flags. */
extern Lock __ne_heap_lock;

/* From the arena or the system, with the lock held. */
Chunk *__ne_take_chunk(uint64_t least, uint64_t most, bool may_map);

/* Only a program with threads links these. The first two take the lock themselves. */
__attribute__((weak)) uint8_t *__ne_allocate_shared(uint64_t *result, uint64_t request);
__attribute__((weak)) void __ne_free_shared(Chunk *chunk);
__attribute__((weak)) void __ne_empty_shared_caches(void);

/* What comes after the caches, in either kind of program. */
uint8_t *__ne_allocate_slowly(uint64_t *result, uint64_t request);
void __ne_free_slowly(Chunk *chunk);

#define FREED_TWICE "memory was freed twice, or never allocated"
