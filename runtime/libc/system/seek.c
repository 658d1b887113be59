/* An open file's position and size. */
#include "descriptors.h"

#include <unistd.h>

static long seek_folder(struct open_file *folder, long offset, int whence) {
  if (whence == SEEK_CUR && !offset) return folder->position;
  if (whence != SEEK_SET || offset < 0) return -EINVAL;
  /* The next read lists the folder afresh. */
  if (folder->children.free) folder->children.free(0, &folder->children);
  folder->children.free = 0;
  return folder->position = offset;
}

/* Such a stream cannot seek, and its position affects no write, but ftell() still has to report it. */
static long seek_append_only(struct open_file *file, long offset, int whence) {
  long base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? file->position : -1;
  if (base < 0) base = file->stream.get_size(0, &file->stream);
  if (__builtin_add_overflow(base, offset, &offset) || offset < 0) return -EINVAL;
  return file->position = offset;
}

long __do_lseek(int fd, long offset, int whence) {
  OPEN_FILE(file, fd);
  if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) return -EINVAL;
  if (file->kind == KIND_FOLDER) return seek_folder(file, offset, whence);
  if (!has_stream(file)) return file->calls ? -ESPIPE : 0;
  if (file->kind == KIND_FILE && !file->stream.seek) return seek_append_only(file, offset, whence);
  /* The ne-API numbers its origins as POSIX does. */
  uint64_t result;
  long position = (file->stream.seek ?: ne_system_seek_stream)(&result, &file->stream, whence, offset);
  return result == NE_CORE_RESULT_STREAM_OUT_OF_BOUNDS ? -EINVAL : outcome(result, position);
}

long __do_fsync(int fd) {
  OPEN_FILE(file, fd);
  if (!has_stream(file)) return file->kind == KIND_FOLDER ? 0 : -EINVAL;
  uint64_t result;
  ne_system_sync_stream(&result, &file->stream);
  return outcome(result, 0);
}

long __do_ftruncate(int fd, long size) {
  OPEN_FILE(file, fd);
  if (size < 0 || !has_stream(file) || !can_write(file)) return -EINVAL;
  uint64_t result;
  ne_system_truncate_stream(&result, &file->stream, size);
  if (result == NE_CORE_RESULT_SUCCESS && __on_file_changed) __on_file_changed(fd, size, -1);
  return outcome(result, 0);
}

long __do_fallocate(int fd, int mode, long offset, long size) {
  OPEN_FILE(file, fd);
  long end;
  if (offset < 0 || size <= 0) return -EINVAL;
  if (mode) return -EOPNOTSUPP;
  if (!can_write(file)) return -EBADF;
  if (file->kind != KIND_FILE) return -ENODEV;
  if (__builtin_add_overflow(offset, size, &end)) return -EFBIG;
  return (uint64_t)end > file->stream.get_size(0, &file->stream) ? __do_ftruncate(fd, end) : 0;
}

/* Advice is only advice. */
long __do_fadvise(int fd, long size, int advice) {
  OPEN_FILE(file, fd);
  if (file->calls) return -ESPIPE;
  return size < 0 || advice < POSIX_FADV_NORMAL || advice > POSIX_FADV_NOREUSE ? -EINVAL : 0;
}
