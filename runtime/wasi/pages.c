/* Memory from the engine. It only ever grows, so huge blocks stay in the heap and are reused there. */
#include "platform.h"

/* The builtin would ask for a 64-bit memory. */
uint32_t grow_memory(int32_t memory, uint32_t pages) __asm__("llvm.wasm.memory.grow.i32");

void *__ne_os_grow_heap(uint64_t size) {
  if (size > UINT32_MAX) return NULL;
  uint32_t first_page = grow_memory(0, (uint32_t)(size / GRANULE));
  return first_page == UINT32_MAX ? NULL : (void *)(first_page * GRANULE);
}

int32_t __ne_os_release(void *memory, uint64_t size) { return false; }
void *__ne_os_map(uint64_t size) { return NULL; }
void *__ne_os_remap(void *memory, uint64_t size, uint64_t new_size) { return NULL; }
void __ne_os_unmap(void *memory, uint64_t size) {}
