/* Memory from Windows, which sets addresses aside ("reserves") apart from promising memory for them ("commits"). */
#include "windows/system.h"

enum { COMMIT = 0x1000, RESERVE = 0x2000, DECOMMIT = 0x4000, RELEASE = 0x8000, TOP_DOWN = 0x100000, READ_WRITE = 4 };

typedef struct {
  void *start, *reservation;
  uint64_t protection, size;
  uint32_t state, rest[3];
} Region;

KERNEL32(void *, VirtualAlloc, void *address, uint64_t size, uint32_t how, uint32_t protection);
KERNEL32(Bool, VirtualFree, void *address, uint64_t size, uint32_t how);
KERNEL32(uint64_t, VirtualQuery, const void *address, Region *region, uint64_t size);

/* More than any machine has, and little enough that sums cannot overflow. */
#define TOO_MUCH ((uint64_t)1 << 46)
#define HEAP_RESERVATION ((uint64_t)4 << 30)

static void *commit(void *memory, uint64_t size) { return VirtualAlloc(memory, size, COMMIT, READ_WRITE); }

static void *map_with_room(uint64_t size, uint64_t room, uint32_t how) {
  void *memory = size < TOO_MUCH ? VirtualAlloc(NULL, size + room, RESERVE | how, READ_WRITE) : NULL;
  if (!memory || commit(memory, size)) return memory;
  VirtualFree(memory, 0, RELEASE);
  return NULL;
}

/* No call may span two reservations, so the end of each stays unused, and the heap never sees them as one. They lie above
 * the stacks: Windows' own stack probes would take a signal stack that lay below for an overflow. */
void *__ne_os_grow_heap(uint64_t size) {
  static char *end;
  static uint64_t room;
  bool fits = size < room;
  char *region = fits ? commit(end, size) : map_with_room(size, HEAP_RESERVATION, TOP_DOWN);
  if (!region) return NULL;
  end = region + size;
  room = fits ? room - size : HEAP_RESERVATION;
  return region;
}

int32_t __ne_os_release(void *memory, uint64_t size) {
  if (!VirtualFree(memory, size, DECOMMIT)) return false;
  /* Another process took the memory in that instant. */
  while (!commit(memory, size)) WaitForSingleObjectEx(THIS_PROCESS, 10, false);
  return true;
}

/* A mapping cannot be moved, so each has room to grow to four times its size. */
void *__ne_os_map(uint64_t size) { return map_with_room(size, 3 * size, 0); }

void *__ne_os_remap(void *memory, uint64_t size, uint64_t new_size) {
  if (new_size < size) return VirtualFree((char *)memory + new_size, size - new_size, DECOMMIT) ? memory : NULL;
  Region after;
  bool has_room = VirtualQuery((char *)memory + size, &after, sizeof after) && after.reservation == memory &&
                  after.size >= new_size - size;
  return has_room && commit(after.start, new_size - size) ? memory : NULL;
}

void __ne_os_unmap(void *memory, uint64_t size) { VirtualFree(memory, 0, RELEASE); }
