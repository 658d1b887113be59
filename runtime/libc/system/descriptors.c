/* The table of file descriptors. */
#include "descriptors.h"

#include <string.h>

#include "ne_io/ne_io.h"
#include "waiting.h"

volatile int __descriptor_lock;
static struct open_file *table[MAX_DESCRIPTORS];
static bool close_on_exec[MAX_DESCRIPTORS];

int (*__find_locked_descriptor)(const char *path);
void (*__on_file_changed)(int fd, long offset, long size);

static void open_standard_streams(void) {
  static struct open_file input, output, error;
  if (input.stream.read) return;
  ne_io_get_input(0, &input.stream);
  ne_io_get_output(0, &output.stream);
  ne_io_get_error(0, &error.stream);
  output.flags = error.flags = O_WRONLY;
  __set_descriptor(0, &input, false);
  __set_descriptor(1, &output, false);
  __set_descriptor(2, &error, false);
}

struct open_file *__open_file(int fd) {
  open_standard_streams();
  if (fd < 0 || fd >= MAX_DESCRIPTORS) return 0;
  return __use_file ? __use_file(&table[fd]) : table[fd];
}

bool __is_still_open(const struct open_file *file, unsigned serial) {
  for (int fd = 0; fd < MAX_DESCRIPTORS; fd++)
    if (table[fd] == file && __open_file(fd) == file) return file->serial == serial;
  return false;
}

struct open_file *__new_file(enum file_kind kind, int flags, const char *path) {
  size_t size = strlen(path) + 1;
  struct open_file *file = (void *)ne_system_allocate_zeroed(0, sizeof *file + size);
  if (!file) return 0;
  static unsigned made;
  file->serial = __atomic_add_fetch(&made, 1, __ATOMIC_RELAXED);
  file->kind = kind;
  file->flags = flags & ~(O_CREAT | O_EXCL | O_TRUNC | O_NOCTTY | O_CLOEXEC);
  memcpy(file->path, path, size);
  return file;
}

void __discard_file(struct open_file *file) {
  if (__leave_to_user) file = __leave_to_user(file);
  if (file && (file->kind == KIND_SOCKET || file->kind == KIND_POLLER)) ne_core_free(0, file->socket);
  ne_core_free(0, file);
}

void __free_file(struct open_file *file) {
  if (file->on_close) file->on_close(file);
  if (file->kind == KIND_STANDARD) return;
  if (file->stream.free) file->stream.free(0, &file->stream);
  if (file->children.free) file->children.free(0, &file->children);
  __discard_file(file);
}

int __unused_descriptor(int lowest) {
  open_standard_streams();
  for (int fd = lowest; fd < MAX_DESCRIPTORS; fd++)
    if (!table[fd]) return fd;
  return -EMFILE;
}

void __set_descriptor(int fd, struct open_file *file, bool closes) {
  file->references++;
  __atomic_store_n(&table[fd], file, __ATOMIC_RELEASE);
  close_on_exec[fd] = closes;
}

int __add_descriptor(struct open_file *file, int flags) {
  LOCKED(__descriptor_lock);
  int fd = __unused_descriptor(0);
  if (fd < 0) __free_file(file);
  else __set_descriptor(fd, file, flags & O_CLOEXEC);
  return fd;
}

bool *__close_on_exec(int fd) { return &close_on_exec[fd]; }

long __do_close(int fd) {
  OPEN_FILE(file, fd);
  {
    LOCKED(__descriptor_lock);
    if (table[fd] != file) return -EBADF;
    table[fd] = 0;
    if (--file->references) return 0;
    if (file->kind != KIND_SOCKET) return __free_file(file), 0;
  }
  /* With no lock held, since it may linger. */
  __free_file(file);
  return 0;
}

long __do_dup(int fd, int lowest, int flags) {
  LOCKED(__descriptor_lock);
  OPEN_FILE(file, fd);
  if (lowest < 0 || lowest >= MAX_DESCRIPTORS) return -EINVAL;
  int copy = __unused_descriptor(lowest);
  if (copy >= 0) __set_descriptor(copy, file, flags & O_CLOEXEC);
  return copy;
}

long __do_dup2(int fd, int copy, int flags) {
  LOCKED(__descriptor_lock);
  OPEN_FILE(file, fd);
  if (copy < 0 || copy >= MAX_DESCRIPTORS) return -EBADF;
  if (copy == fd) return copy;
  /* In one step, since another thread may be using the number. */
  struct open_file *old = table[copy];
  __set_descriptor(copy, file, flags & O_CLOEXEC);
  if (old && --old->references == 0) __free_file(old);
  return copy;
}
