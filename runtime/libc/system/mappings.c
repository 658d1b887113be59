/* mmap(), on the heap. A mapping of a file is a copy, so none is offered whose writes must reach the file. A shared one
 * follows what the program writes to the file. */
#include "mappings.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define PAGE 4096UL

/* Sits at the start of the block that holds its pages, which is freed when the last of them is unmapped. */
struct mapping {
  struct mapping *next;
  char *start;
  size_t pages, mapped_pages;
  bool anonymous;
  /* The file, if the mapping is shared, and where in it the mapping starts. */
  struct open_file *shared;
  long offset;
  bool unmapped[];
};

static struct mapping *mappings;

static size_t pages_in(size_t size) { return size / PAGE + (size % PAGE != 0); }
static bool is_aligned(const char *address) { return (uintptr_t)address % PAGE == 0; }

static struct mapping *mapping_around(const char *address, size_t pages) {
  for (struct mapping *one = mappings; one; one = one->next) {
    size_t first = ((uintptr_t)address - (uintptr_t)one->start) / PAGE;
    if (first < one->pages && pages <= one->pages - first) return one;
  }
  return 0;
}

static char *allocate_pages(size_t pages, bool anonymous) {
  if (pages > LONG_MAX / PAGE) return 0;
  struct mapping *made = (void *)ne_system_allocate_zeroed(0, sizeof *made + pages + (pages + 1) * PAGE);
  if (!made) return 0;
  char *free_space = (char *)(made->unmapped + pages);
  *made = (struct mapping){mappings, free_space + -(uintptr_t)free_space % PAGE, pages, pages, anonymous};
  mappings = made;
  return made->start;
}

/* MAP_FIXED can only replace pages of an earlier mapping: the rest of memory is not libc's to give. */
static char *reuse_pages(char *address, size_t pages) {
  struct mapping *around = mapping_around(address, pages);
  if (!around || around->shared) return 0;
  bool *unmapped = around->unmapped + (address - around->start) / PAGE;
  for (size_t page = 0; page < pages; page++) {
    around->mapped_pages += unmapped[page];
    unmapped[page] = false;
  }
  memset(address, 0, pages * PAGE);
  return address;
}

static long check_mappable(int fd, int protection, int flags) {
  OPEN_FILE(file, fd);
  if (!can_read(file)) return -EACCES;
  if (file->kind == KIND_ZERO) return 0;
  if (!has_stream(file) || __do_lseek(fd, 0, SEEK_CUR) < 0) return -ENODEV;
  if ((flags & MAP_TYPE) == MAP_PRIVATE) return 0;
  if (can_write(file)) return -ENODEV;
  return protection & PROT_WRITE ? -EACCES : 0;
}

static bool is_same_file(struct open_file *a, struct open_file *b) {
  ne_system_status first = {0}, second = {0};
  ne_system_get_stream_status(0, &a->stream, &first);
  ne_system_get_stream_status(0, &b->stream, &second);
  return first.device == second.device && first.inode == second.inode;
}

static void copy_change(int fd, long offset, long size) {
  LOCKED(__descriptor_lock);
  for (struct mapping *one = mappings; one; one = one->next) {
    if (!one->shared || !is_same_file(one->shared, __open_file(fd))) continue;
    long start = offset == AT_POSITION ? __do_lseek(fd, 0, SEEK_CUR) - size : offset;
    long from = start > one->offset ? start - one->offset : 0, to = one->pages * PAGE;
    if (size >= 0 && start + size - one->offset < to) to = start + size - one->offset;
    if (from >= to) continue;
    memset(one->start + from, 0, to - from);
    ne_system_read_at(0, &one->shared->stream, one->start + from, to - from, one->offset + from);
  }
}

static void share(struct mapping *mapping, struct open_file *file, long offset) {
  file->references++;
  mapping->shared = file;
  mapping->offset = offset;
  __on_file_changed = copy_change;
}

bool __is_shared_mapping(const char *address, unsigned long size) {
  LOCKED(__descriptor_lock);
  for (struct mapping *one = mappings; one; one = one->next)
    if (one->shared && address < one->start + one->pages * PAGE && one->start < address + size) return true;
  return false;
}

long __do_mmap(char *address, unsigned long size, int protection, int flags, int fd, long offset) {
  LOCKED(__descriptor_lock);
  if (!size || !(flags & MAP_TYPE) || offset < 0 || ((flags & MAP_FIXED) && !is_aligned(address))) return -EINVAL;
  if (protection & PROT_EXEC) return -EACCES;
  if (flags & MAP_FIXED_NOREPLACE) return -EEXIST;
  bool anonymous = flags & MAP_ANONYMOUS;
  long error = anonymous ? 0 : check_mappable(fd, protection, flags);
  if (error) return error;
  bool is_shared = !anonymous && (flags & MAP_TYPE) != MAP_PRIVATE && has_stream(__open_file(fd));
  if (is_shared && (flags & MAP_FIXED)) return -ENODEV;

  size_t pages = pages_in(size);
  char *start = flags & MAP_FIXED ? reuse_pages(address, pages) : allocate_pages(pages, anonymous);
  if (!start) return -ENOMEM;
  if (!anonymous && (error = __do_pread(fd, start, pages * PAGE, offset)) < 0) {
    __do_munmap(start, size);
    return error;
  }
  if (is_shared) share(mappings, __open_file(fd), offset);
  return (long)start;
}

long __do_munmap(char *address, unsigned long size) {
  LOCKED(__descriptor_lock);
  uintptr_t from = (uintptr_t)address, to;
  if (!size || !is_aligned(address) || __builtin_add_overflow(from, size, &to)) return -EINVAL;
  for (struct mapping **link = &mappings, *one; (one = *link);) {
    uintptr_t start = (uintptr_t)one->start;
    size_t first = from > start ? (from - start) / PAGE : 0;
    for (size_t page = first; page < one->pages && start + page * PAGE < to; page++) {
      one->mapped_pages -= !one->unmapped[page];
      one->unmapped[page] = true;
    }
    if (one->mapped_pages) {
      link = &one->next;
    } else {
      *link = one->next;
      if (one->shared && --one->shared->references == 0) __free_file(one->shared);
      ne_core_free(0, one);
    }
  }
  return 0;
}

long __do_mremap(char *address, unsigned long old_size, unsigned long new_size, int flags) {
  LOCKED(__descriptor_lock);
  size_t old_pages = pages_in(old_size), new_pages = pages_in(new_size);
  if (!is_aligned(address) || !old_pages || !new_pages || (flags & ~MREMAP_MAYMOVE)) return -EINVAL;
  struct mapping *around = mapping_around(address, old_pages);
  if (!around) return -EFAULT;
  if (new_pages < old_pages) __do_munmap(address + new_pages * PAGE, (old_pages - new_pages) * PAGE);
  if (new_pages <= old_pages) return (long)address;

  char *moved = flags && around->anonymous ? allocate_pages(new_pages, true) : 0;
  if (!moved) return -ENOMEM;
  memcpy(moved, address, old_pages * PAGE);
  __do_munmap(address, old_size);
  return (long)moved;
}

/* Allocators count on MADV_DONTNEED to clear pages. All other advice is only advice. */
long __do_madvise(char *address, unsigned long size, int advice) {
  LOCKED(__descriptor_lock);
  if (!is_aligned(address)) return -EINVAL;
  if (advice != MADV_DONTNEED) return 0;
  struct mapping *around = mapping_around(address, pages_in(size));
  if (!around) return -EINVAL;
  if (around->anonymous) memset(address, 0, pages_in(size) * PAGE);
  return 0;
}
