/* Calls that take a path. */
#include "linux/syscall.h"
#include "text.h"

int32_t __ne_os_open(const char *path, int32_t flags, uint32_t mode) {
  int32_t how = !(flags & OPEN_WRITE) ? O_RDONLY : flags & OPEN_READ ? O_RDWR : O_WRONLY;
  if (flags & OPEN_APPEND) how |= O_APPEND;
  if (flags & OPEN_CREATE) how |= O_CREAT;
  if (flags & OPEN_EXCLUSIVE) how |= O_EXCL;
  return (int32_t)SYSCALL(SYS_openat, AT_FDCWD, path, how | O_NOCTTY, mode);
}

int32_t __ne_os_set_time(const char *path, ne_filesystem_time_type type, uint64_t nanoseconds) {
  int32_t file = open_to_change(path);
  if (file < 0) return file;
  int32_t outcome = __ne_os_set_file_time(file, type, nanoseconds);
  __ne_os_close(file);
  return outcome;
}

int32_t __ne_os_read_link(const char *path, char *target) {
  int64_t length = SYSCALL(SYS_readlinkat, AT_FDCWD, path, target, PATH_CAPACITY - 1);
  if (length >= 0) target[length] = 0;
  return (int32_t)length;
}

typedef struct __attribute__((may_alias)) {
  uint64_t inode, next;
  uint16_t size;
  uint8_t type;
  char name[];
} DirectoryEntry;

int32_t __ne_os_list(const char *path, NameVisitor visit, void *context) {
  int64_t file = SYSCALL(SYS_openat, AT_FDCWD, path, O_RDONLY | O_DIRECTORY);
  if (file < 0) return (int32_t)file;
  _Alignas(DirectoryEntry) char buffer[16384];
  int64_t outcome = 0, filled = 0;
  while (outcome == 0 && (filled = SYSCALL(SYS_getdents64, file, buffer, sizeof buffer)) > 0) {
    for (int64_t at = 0; at < filled && outcome == 0;) {
      const DirectoryEntry *entry = (const DirectoryEntry *)(buffer + at);
      outcome = visit(context, entry->name, text_length(entry->name));
      at += entry->size;
    }
  }
  SYSCALL(SYS_close, file);
  return (int32_t)(filled < 0 ? filled : outcome);
}

int32_t __ne_os_make_directory(const char *path, uint32_t mode) {
  return (int32_t)SYSCALL(SYS_mkdirat, AT_FDCWD, path, mode);
}

int32_t __ne_os_remove(const char *path, int32_t is_directory) {
  enum { AT_REMOVEDIR = 0x200 };
  return (int32_t)SYSCALL(SYS_unlinkat, AT_FDCWD, path, is_directory ? AT_REMOVEDIR : 0);
}

int32_t __ne_os_rename(const char *from, const char *to) {
  return (int32_t)SYSCALL(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to);
}

int32_t __ne_os_symlink(const char *target, const char *path) {
  return (int32_t)SYSCALL(SYS_symlinkat, target, AT_FDCWD, path);
}

int32_t __ne_os_link(const char *existing, const char *path) {
  return (int32_t)SYSCALL(SYS_linkat, AT_FDCWD, existing, AT_FDCWD, path);
}

int32_t __ne_os_working_directory(char *path) {
  int64_t outcome = SYSCALL(SYS_getcwd, path, PATH_CAPACITY);
  /* The kernel writes "(unreachable)" for a folder outside the process's root. */
  return outcome < 0 ? (int32_t)outcome : *path == '/' ? 0 : -ENOENT;
}

const char *__ne_os_spare_directory(void) { return NULL; }
