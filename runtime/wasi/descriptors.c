/* Calls on open files. */
#include "wasi/turns.h"

enum { LONGEST_TRANSFER = 1 << 30 };

/* What a shell reports for SIGPIPE. */
enum { EXIT_BROKEN_PIPE = 128 + SIGPIPE };

ne_system_interrupt __ne_on_broken_pipe;

static Span span_of(const void *buffer, uint64_t size) {
  return (Span){address_of(buffer), size < LONGEST_TRANSFER ? (uint32_t)size : LONGEST_TRANSFER};
}

/* A descriptor that cannot seek lacks the right to, as WASI sees it. Bun says EPERM for that. */
static int32_t seeking_outcome(int32_t error) {
  int32_t outcome = __ne_outcome(error);
  return outcome == -EACCES || outcome == -EPERM ? -ESPIPE : outcome;
}

int64_t __ne_os_read(int32_t file, void *buffer, uint64_t size, int64_t offset) {
  while (__ne_await_file && file == STANDARD_INPUT && offset == AT_POSITION && !__ne_await_file(file, false, FOR_EVER)) {}
  Span span = span_of(buffer, size);
  uint32_t moved;
  int32_t outcome = offset == AT_POSITION
                        ? __ne_outcome(__ne_wasi_fd_read(file, address_of(&span), 1, address_of(&moved)))
                        : seeking_outcome(__ne_wasi_fd_pread(file, address_of(&span), 1, offset, address_of(&moved)));
  return outcome < 0 ? outcome : (int64_t)moved;
}

int64_t __ne_os_write(int32_t file, const void *buffer, uint64_t size, int64_t offset) {
  Span span = span_of(buffer, size);
  uint32_t moved;
  int32_t outcome = offset == AT_POSITION
                        ? __ne_outcome(__ne_wasi_fd_write(file, address_of(&span), 1, address_of(&moved)))
                        : seeking_outcome(__ne_wasi_fd_pwrite(file, address_of(&span), 1, offset, address_of(&moved)));
  /* A native program dies here, and `program | head` relies on that. */
  if (outcome == -EPIPE && !__ne_on_broken_pipe) __ne_os_exit(EXIT_BROKEN_PIPE);
  if (outcome == -EPIPE) __ne_on_broken_pipe(SIGPIPE);
  return outcome < 0 ? outcome : (int64_t)moved;
}

int64_t __ne_os_seek(int32_t file, int64_t position, ne_core_stream_seek_origin origin) {
  int64_t reached;
  int32_t outcome = seeking_outcome(__ne_wasi_fd_seek(file, position, origin, address_of(&reached)));
  return outcome < 0 ? outcome : reached;
}

int32_t __ne_os_truncate(int32_t file, uint64_t size) {
  return __ne_outcome(__ne_wasi_fd_filestat_set_size(file, size));
}

int32_t __ne_os_sync(int32_t file) {
  int32_t outcome = __ne_outcome(__ne_wasi_fd_sync(file));
  /* What Linux says of a pipe or a terminal. */
  return outcome == -EACCES ? -EINVAL : outcome;
}

typedef struct {
  uint8_t type;
  uint16_t flags;
  uint64_t rights, inherited_rights;
} DescriptorStat;

/* WASI's convention: a terminal is a character device that cannot seek. */
int32_t __ne_os_is_terminal(int32_t file) {
  DescriptorStat status;
  return !__ne_wasi_fd_fdstat_get(file, address_of(&status)) && status.type == TYPE_CHARACTER &&
         !(status.rights & (RIGHT_SEEK | RIGHT_TELL));
}

/* Node passes on its system's flags as they are, where 1 is O_WRONLY. A wrong yes only costs a program a short cut. */
int32_t __ne_os_is_appending(int32_t file) {
  enum { APPEND = 1, ALL_OF_WASI = 31, LINUX_APPEND = 02000 };
  DescriptorStat status;
  return !__ne_wasi_fd_fdstat_get(file, address_of(&status)) && status.type == TYPE_REGULAR &&
         status.flags & (status.flags > ALL_OF_WASI ? LINUX_APPEND : APPEND);
}

int32_t __ne_os_set_file_time(int32_t file, ne_filesystem_time_type type, uint64_t nanoseconds) {
  return __ne_outcome(__ne_wasi_fd_filestat_set_times(file, nanoseconds, nanoseconds, time_flag(type)));
}

int32_t __ne_os_close(int32_t file) { return __ne_outcome(__ne_wasi_fd_close(file)); }
