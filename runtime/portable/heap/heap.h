/* The allocator. Blocks are aligned to 16 bytes, a size of 0 gives a valid block, and failure is null. */
#pragma once

#include "platform.h"

void *__ne_allocate(uint64_t size);
void __ne_free(void *memory);
void *__ne_allocate_aligned(uint64_t alignment, uint64_t size);
void *__ne_reallocate(void *memory, uint64_t size);

/* In a program with threads, each has a cache of free blocks. The first thread's is there from the start. */
void *__ne_new_heap_cache(void);
void __ne_use_heap_cache(void *cache);
void __ne_empty_heap_cache(void);
