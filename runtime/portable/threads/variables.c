/* Thread-local variables are ordinary ones that the translator has put in one section, and the first thread uses them
 * where they are. Every other thread has a copy of the section. */
#include "portable/heap/heap.h"
#include "portable/threads/thread.h"

extern uint8_t __start_ne_thread_locals[], __stop_ne_thread_locals[];

/* A large variable of zeros is not in the section, where it would take room in the file. It is listed here instead. */
typedef struct {
  uint8_t *start, *end;
} Extent;
extern __attribute__((weak)) const Extent __start_ne_thread_extents[], __stop_ne_thread_extents[];

/* One of those variables, but declared as an ordinary one, so that this is the address of the first thread's. */
extern int64_t __ne_thread_offset;

/* Of every offset, and so the most that a variable can ask for. */
enum { OFFSET_ALIGNMENT = 4096 };

static uint8_t *first_values;

static uint64_t section_size(void) { return (uint64_t)(__stop_ne_thread_locals - __start_ne_thread_locals); }

/* After the addresses that the translator computes at start-up, and before the program can change anything. */
__attribute__((constructor(1))) static void keep_first_values(void) {
  first_values = __ne_allocate(section_size());
  if (first_values) __builtin_memcpy(first_values, __start_ne_thread_locals, section_size());
}

static void *moved(const void *address, int64_t offset) { return (void *)((uintptr_t)address + (uintptr_t)offset); }

void *__ne_copy_thread_locals(int64_t *offset) {
  uintptr_t low = (uintptr_t)__start_ne_thread_locals, high = (uintptr_t)__stop_ne_thread_locals;
  for (const Extent *extent = __start_ne_thread_extents; extent < __stop_ne_thread_extents; extent++) {
    if ((uintptr_t)extent->start < low) low = (uintptr_t)extent->start;
    if ((uintptr_t)extent->end > high) high = (uintptr_t)extent->end;
  }
  void *block = first_values ? __ne_allocate(high - low + OFFSET_ALIGNMENT) : NULL;
  if (!block) return NULL;
  *offset = (int64_t)((uintptr_t)block - low + OFFSET_ALIGNMENT - 1) & -OFFSET_ALIGNMENT;
  __builtin_memcpy(moved(__start_ne_thread_locals, *offset), first_values, section_size());
  for (const Extent *extent = __start_ne_thread_extents; extent < __stop_ne_thread_extents; extent++) {
    __builtin_memset(moved(extent->start, *offset), 0, (uint64_t)(extent->end - extent->start));
  }
  *(int64_t *)moved(&__ne_thread_offset, *offset) = *offset;
  return block;
}
