/* The allocator's front in a program with threads. Each thread has a list of free chunks for each size, and takes the
 * lock only to fetch or hand in a whole batch. So memory that one thread allocates and another frees comes round again. */
#include "portable/entry.h"
#include "portable/heap/chunk.h"
#include "program.h"

/* Past SMALL_LIMIT (2^10), each power of two up to SHARED_LIMIT (2^16) is divided into 2^STEP_BITS classes. */
enum { STEP_BITS = 3, CLASS_COUNT = SMALL_CLASSES + ((16 - 10) << STEP_BITS) + 1 };

enum { BATCH_BYTES = 32 << 10, SMALLEST_BATCH = 2, LARGEST_BATCH = 128, FIRST_REFILL = 1024 };

typedef struct {
  Chunk *first;
  /* How many more it may hold, which is at most two batches. */
  int32_t room;
  /* Doubles with each refill, so that a thread which allocates little takes little. */
  uint32_t refill_bytes;
} List;

static List first_lists[CLASS_COUNT];
static _Thread_local List *lists = first_lists;

/* Full batches, still marked as in use. The first chunk of each leads to the next by `previous`. */
static Chunk *batches[CLASS_COUNT];

/* The largest class whose size it has. */
static inline uint32_t class_of(uint64_t size) {
  if (__builtin_expect(size < SMALL_LIMIT, true)) return (uint32_t)(size / ALIGNMENT);
  uint32_t power = 63 - (uint32_t)__builtin_clzll(size);
  return SMALL_CLASSES + ((power - 11) << STEP_BITS) + (uint32_t)(size >> (power - STEP_BITS));
}

static uint32_t size_for(uint32_t class) {
  if (class < SMALL_CLASSES) return class * ALIGNMENT;
  uint32_t above = class - SMALL_CLASSES, steps = 1 << STEP_BITS;
  return (steps + above % steps) << (above / steps + 10 - STEP_BITS);
}

static int32_t batch_length(uint32_t class) {
  uint32_t length = BATCH_BYTES / size_for(class);
  return length < SMALLEST_BATCH ? SMALLEST_BATCH : length > LARGEST_BATCH ? LARGEST_BATCH : (int32_t)length;
}

static void give_all(Chunk *chunk) {
  for (Chunk *next; chunk; chunk = next) {
    next = chunk->next;
    __ne_arena_give(chunk);
  }
}

void __ne_empty_shared_caches(void) {
  for (uint32_t class = 0; class < CLASS_COUNT; class++) {
    for (Chunk *batch; (batch = batches[class]);) {
      batches[class] = batch->previous;
      give_all(batch);
    }
  }
}

/* Puts new chunks on an empty list, and returns how many. The last may be a little larger. */
static int32_t carve(List *list, uint32_t class) {
  uint32_t size = size_for(class), most = (uint32_t)batch_length(class);
  if (list->refill_bytes < BATCH_BYTES) list->refill_bytes = list->refill_bytes ? 2 * list->refill_bytes : FIRST_REFILL;
  uint32_t wanted = list->refill_bytes / size;
  Chunk *chunk = list->first = __ne_take_chunk(size, size * (wanted > most ? most : wanted ?: 1), false);
  if (!chunk) return 0;
  int32_t count = 1;
  for (; size_of(chunk) >= 2 * size; count++) chunk = chunk->next = split(chunk, size);
  chunk->next = NULL;
  __ne_arena_resize(chunk, size);
  return count;
}

static __attribute__((noinline)) uint8_t *refill(uint64_t *result, List *list, uint32_t class) {
  LOCKED(__ne_heap_lock);
  int32_t count = batch_length(class);
  if ((list->first = batches[class])) batches[class] = list->first->previous;
  else count = carve(list, class);
  Chunk *chunk = list->first;
  if (!chunk) {
    __ne_fail(result, NE_CORE_RESULT_ALLOCATION_FAILED, ENOMEM);
    return NULL;
  }
  list->first = chunk->next;
  list->room = 2 * batch_length(class) - (count - 1);
  succeed(result);
  return memory_of(chunk);
}

uint8_t *__ne_allocate_shared(uint64_t *result, uint64_t request) {
  if (request > SHARED_LIMIT - HEADER_SIZE) return __ne_allocate_slowly(result, request);
  uint32_t class = class_of(chunk_size_for(request) - ALIGNMENT) + 1;
  List *list = &lists[class];
  Chunk *chunk = list->first;
  if (__builtin_expect(!chunk, false)) return refill(result, list, class);
  list->first = chunk->next;
  list->room++;
  succeed(result);
  return memory_of(chunk);
}

/* Keeps the newest batch, and hands in the one behind it. A list that was never filled has yet to learn its room. */
static __attribute__((noinline)) void make_room(List *list, uint32_t class) {
  int32_t length = batch_length(class), count = 1;
  Chunk *last = list->first;
  for (; last->next && count <= length; count++) last = last->next;
  list->room = 2 * length - count;
  Chunk *batch = last->next;
  if (!batch) return;
  last->next = NULL;
  LOCKED(__ne_heap_lock);
  batch->previous = batches[class];
  batches[class] = batch;
}

void __ne_free_shared(Chunk *chunk) {
  uint64_t header = chunk->header & ~(uint64_t)PREVIOUS_FREE;
  if (header & FLAGS || header - SMALLEST_CHUNK > SHARED_LIMIT - SMALLEST_CHUNK) return __ne_free_slowly(chunk);
  uint32_t class = class_of(header);
  List *list = &lists[class];
  if (__builtin_expect(list->first == chunk, false)) __ne_fatal(FREED_TWICE);
  chunk->next = list->first;
  list->first = chunk;
  if (__builtin_expect(--list->room < 0, false)) make_room(list, class);
}

void *__ne_new_heap_cache(void) {
  void *cache = __ne_allocate(sizeof first_lists);
  return cache ? __builtin_memset(cache, 0, sizeof first_lists) : NULL;
}

void __ne_use_heap_cache(void *cache) { lists = cache; }

void __ne_empty_heap_cache(void) {
  LOCKED(__ne_heap_lock);
  for (List *list = lists; list < lists + CLASS_COUNT; list++) {
    give_all(list->first);
    *list = (List){0};
  }
}
