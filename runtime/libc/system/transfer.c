/* Reading and writing. */
#include "descriptors.h"

#include <string.h>
#include <sys/uio.h>

#include "waiting.h"

static long read_device(const struct open_file *file, void *buffer, unsigned long size) {
  switch (file->kind) {
  case KIND_FOLDER: return -EISDIR;
  case KIND_RANDOM: return __do_getrandom(buffer, size);
  case KIND_ZERO: memset(buffer, 0, size); return size;
  default: return 0;
  }
}

long __do_read(int fd, void *buffer, unsigned long size) {
  look_for_signals();
  if (is_cancelled()) return -EINTR;
  OPEN_FILE(file, fd);
  if (!can_read(file)) return -EBADF;
  if (file->calls) return file->calls->move(file, buffer, size, false);
  if (!has_stream(file)) return read_device(file, buffer, size);
  if (!size) return 0;
  if (file->kind == KIND_STANDARD && (file->flags & O_NONBLOCK) && !ne_system_wait_for_input(0, &file->stream, 0))
    return -EAGAIN;
  if (__doze && file->kind == KIND_STANDARD && !(file->flags & O_NONBLOCK) &&
      finish_waiting((struct wait){&file->stream, FOR_EVER, .may_restart = true, .ignores_pipes = true}))
    return -EINTR;
  uint64_t result;
  long count = ne_system_read_some(&result, &file->stream, buffer, size);
  return outcome(result, count);
}

long __do_write(int fd, const void *buffer, unsigned long size) {
  look_for_signals();
  if (__act_on_cancel && __act_on_cancel(true)) return -EINTR;
  OPEN_FILE(file, fd);
  if (!can_write(file)) return -EBADF;
  if (file->calls) return file->calls->move(file, (void *)buffer, size, true);
  if (!has_stream(file) || !size) return size;
  ne_core_stream *stream = &file->stream;
  if ((file->flags & O_APPEND) && !file->appends && stream->seek)
    stream->seek(0, stream, ne_core_stream_seek_origin_end, 0);
  file->position = -1;
  uint64_t result;
  long count = stream->write(&result, stream, buffer, size, true);
  if (count && __on_file_changed) __on_file_changed(fd, AT_POSITION, count);
  return outcome(result, count);
}

long __do_pread(int fd, void *buffer, unsigned long size, long offset) {
  if (offset < 0) return -EINVAL;
  OPEN_FILE(file, fd);
  if (file->calls) return -ESPIPE;
  if (!can_read(file)) return -EBADF;
  if (!has_stream(file)) return read_device(file, buffer, size);
  uint64_t result;
  long count = ne_system_read_at(&result, &file->stream, buffer, size, offset);
  return outcome(result, count);
}

long __do_pwrite(int fd, const void *buffer, unsigned long size, long offset) {
  if (offset < 0) return -EINVAL;
  OPEN_FILE(file, fd);
  if (file->calls) return -ESPIPE;
  if (!can_write(file)) return -EBADF;
  if (!has_stream(file)) return size;
  uint64_t result;
  long count = ne_system_write_at(&result, &file->stream, buffer, size, offset);
  if (count && __on_file_changed) __on_file_changed(fd, offset, count);
  return outcome(result, count);
}

typedef long move_part(int fd, void *buffer, unsigned long size, long offset);

static long move_parts(move_part *move, int fd, const struct iovec *parts, int count, long offset) {
  if (count < 0 || count > IOV_MAX) return -EINVAL;
  long total = 0;
  for (const struct iovec *part = parts; part < parts + count; part++) {
    long moved = move(fd, part->iov_base, part->iov_len, offset + total);
    if (moved < 0) return total ? total : moved;
    total += moved;
    if ((size_t)moved < part->iov_len) break;
  }
  return total;
}

static long read_part(int fd, void *buffer, unsigned long size, long done) {
  OPEN_FILE(file, fd);
  /* A pipe that has given something must not be waited for again. */
  return done && (file->kind == KIND_STANDARD || file->calls) ? 0 : __do_read(fd, buffer, size);
}

static long write_part(int fd, void *buffer, unsigned long size, long done) { return __do_write(fd, buffer, size); }

static long write_part_at(int fd, void *buffer, unsigned long size, long offset) {
  return __do_pwrite(fd, buffer, size, offset);
}

static long move_in_order(move_part *move, int fd, const struct iovec *parts, int count, bool is_writing) {
  OPEN_FILE(file, fd);
  if (file->calls && file->calls->move_parts) return file->calls->move_parts(file, parts, count, is_writing);
  return move_parts(move, fd, parts, count, 0);
}

long __do_readv(int fd, const struct iovec *parts, int count) {
  return move_in_order(read_part, fd, parts, count, false);
}

long __do_writev(int fd, const struct iovec *parts, int count) {
  return move_in_order(write_part, fd, parts, count, true);
}

long __do_preadv(int fd, const struct iovec *parts, int count, long offset) {
  return move_parts(__do_pread, fd, parts, count, offset);
}

long __do_pwritev(int fd, const struct iovec *parts, int count, long offset) {
  return move_parts(write_part_at, fd, parts, count, offset);
}

long __do_getrandom(void *buffer, unsigned long size) {
  uint64_t result;
  ne_system_random(&result, buffer, size);
  return outcome(result, size);
}
