/* File descriptors and paths, as the files of port/system share them. */
#ifndef DESCRIPTORS_H
#define DESCRIPTORS_H

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "lock.h"
#include "ne_system/ne_system.h"
#include "system_calls.h"

#define MAX_DESCRIPTORS 1024
#define NANOSECONDS 1000000000

/* The name that libc gives to the program's temporary folder. It is as short as "/tmp", so that it fits in a caller's
 * template and in L_tmpnam. */
#define TEMPORARY_ALIAS "/TMP"

enum file_kind {
  KIND_STANDARD, KIND_FILE, KIND_FOLDER, KIND_NULL, KIND_ZERO, KIND_RANDOM,
  /* These have `calls`, and no position. */
  KIND_PIPE, KIND_SOCKET, KIND_COUNTER, KIND_POLLER
};

struct open_file;

/* They are pointers so that a program links the code of only those kinds that it opens. */
struct file_calls {
  long (*move)(struct open_file *file, void *buffer, unsigned long size, bool is_writing);
  /* Null if the parts can be moved one by one. */
  long (*move_parts)(struct open_file *file, const struct iovec *parts, int count, bool is_writing);
  /* Which of poll()'s events hold. Null for a socket, of which only the system knows. */
  int (*events)(struct open_file *file);
  /* The bytes that can be read now. It may be null. */
  long (*available)(struct open_file *file);
};

/* What the descriptors made by dup() have in common. */
struct open_file {
  enum file_kind kind;
  int references;
  int flags;
  /* Whether the stream itself appends. If not, O_APPEND was added later, and each write seeks first. */
  bool appends;
  /* A folder's next entry. In a file that only appends, where lseek() last went, or -1 for the end. */
  long position;
  ne_core_stream stream;
  void (*on_close)(struct open_file *file);
  const struct file_calls *calls;
  union {
    struct pipe *pipe;
    struct socket *socket;
    struct poller *poller;
    uint64_t counter;
  };
  bool counts_singly;
  /* Those that an edge-triggered epoll has reported, and no call has used since. */
  short spent_events;
  /* Tells it from an earlier file at the same address. */
  unsigned serial;
  /* Its members are null until a folder is listed. */
  ne_core_enumerator children;
  char path[];
};

/* Held to change the table, the count of a file's references, or the mappings. Looking a descriptor up needs no lock. */
extern hidden volatile int __descriptor_lock;

/* Null if `fd` is not open. */
hidden struct open_file *__open_file(int fd);

/* A zeroed file that no descriptor refers to yet, or null. */
hidden struct open_file *__new_file(enum file_kind kind, int flags, const char *path);
hidden void __free_file(struct open_file *file);

/* The first unused descriptor from `lowest` on, or -EMFILE. */
hidden int __unused_descriptor(int lowest);
hidden void __set_descriptor(int fd, struct open_file *file, bool close_on_exec);
hidden bool *__close_on_exec(int fd);
/* Gives a new file the first unused descriptor, or frees it. `flags` may have O_CLOEXEC. */
hidden int __add_descriptor(struct open_file *file, int flags);

hidden long __list_folder(struct open_file *folder);

/* Points `*path` at a form that the ne_ calls take, which may be built in `buffer`. */
hidden long __resolve_path(int folder, const char **path, char buffer[PATH_MAX]);

/* The device that libc itself provides under this name, or KIND_FILE. */
hidden enum file_kind __device_kind(const char *path);

/* The runtime may open a file to change it, and closing that would release the program's locks on it. So a call on a
 * path uses this descriptor instead, unless it is -1. */
extern hidden int (*__find_locked_descriptor)(const char *path);
static inline int locked_descriptor(const char *path) {
  return __find_locked_descriptor ? __find_locked_descriptor(path) : -1;
}

/* Set once a file has a shared mapping, and called after each change of a file. The bytes start at `offset`, or end at
 * the file's position. A size of -1 is all the rest. */
#define AT_POSITION (-1)
extern hidden void (*__on_file_changed)(int fd, long offset, long size);

/* For a call of ne_filesystem, ne_system or a stream: `value`, or why it failed. */
static inline long outcome(uint64_t result, long value) {
  if (result == NE_CORE_RESULT_SUCCESS) return value;
  int number = ne_system_get_error_number(0);
  return number ? -number : -EIO;
}

static inline bool can_read(const struct open_file *file) { return (file->flags & 3) != O_WRONLY; }
static inline bool can_write(const struct open_file *file) { return (file->flags & 3) != O_RDONLY; }
static inline bool has_stream(const struct open_file *file) { return file->kind <= KIND_FILE; }

/* Both return from the calling function on failure. */
#define OPEN_FILE(name, fd)                                                                                            \
  struct open_file *name = __open_file(fd);                                                                            \
  if (!name) return -EBADF

#define RESOLVE(folder, path)                                                                                          \
  char path##_buffer[PATH_MAX];                                                                                        \
  long path##_error = __resolve_path(folder, &path, path##_buffer);                                                    \
  if (path##_error) return path##_error

#endif
