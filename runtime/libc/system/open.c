/* open(): files, folders, and the few devices that every target can have. */
#include "descriptors.h"

#include <string.h>

static int standard_descriptor(const char *path) {
  static const char names[3][12] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
  for (int fd = 0; fd < 3; fd++)
    if (!strcmp(path, names[fd])) return fd;
  return -1;
}

static ne_filesystem_io io_of(const struct open_file *file) {
  if (!can_write(file)) return ne_filesystem_io_read;
  if (file->flags & O_APPEND) return can_read(file) ? ne_filesystem_io_read_append : ne_filesystem_io_append;
  return can_read(file) ? ne_filesystem_io_read_write : ne_filesystem_io_write;
}

static long open_stream(struct open_file *file, int flags, unsigned mode) {
  ne_filesystem_open_info info = {
      .universal_path = file->path,
      .io = io_of(file),
      .if_file_exists = flags & O_TRUNC ? ne_filesystem_if_file_exists_truncate : ne_filesystem_if_file_exists_open,
      .if_none_exists = flags & O_CREAT ? ne_filesystem_if_none_exists_create : ne_filesystem_if_none_exists_error,
      .share_flags = ne_filesystem_share_flags_max,
  };
  if ((flags & O_CREAT) && (flags & O_EXCL)) info.if_file_exists = ne_filesystem_if_file_exists_error;
  file->appends = can_write(file) && (flags & O_APPEND);
  uint64_t result;
  ne_system_open_file(&result, &info, mode & 07777, &file->stream);
  return outcome(result, 0);
}

/* A folder is known by its real path, which stays right when the working directory changes. */
static long open_folder(const char *path, int flags, struct open_file **out) {
  uint64_t result;
  ne_system_status status;
  ne_system_get_status(&result, path, true, &status);
  if (result != NE_CORE_RESULT_SUCCESS) return outcome(result, 0);
  if (status.type != ne_filesystem_entry_type_directory) return -ENOTDIR;
  if ((flags & 3) != O_RDONLY || (flags & (O_CREAT | O_TRUNC))) return -EISDIR;
  char *real = ne_system_real_path(&result, path);
  if (!real) return outcome(result, -EIO);
  *out = __new_file(KIND_FOLDER, flags, real);
  ne_core_free(0, real);
  if (!*out) return -ENOMEM;
  /* opendir() has to fail now if the folder cannot be read. Others open a folder only to sync it. */
  return (flags & O_DIRECTORY) && !(flags & O_PATH) ? __list_folder(*out) : 0;
}

static long open_entry(const char *path, int flags, unsigned mode, struct open_file **out) {
  if ((flags & O_TMPFILE) == O_TMPFILE) return -EOPNOTSUPP;
  if ((flags & O_NOFOLLOW) && ne_filesystem_get_type(0, path) == ne_filesystem_entry_type_symbolic_link)
    return flags & O_EXCL ? -EEXIST : flags & O_DIRECTORY ? -ENOTDIR : -ELOOP;
  if (flags & O_DIRECTORY) return open_folder(path, flags, out);

  *out = __new_file(__device_kind(path), flags, path);
  if (!*out) return -ENOMEM;
  long error = (*out)->kind == KIND_FILE ? open_stream(*out, flags, mode) : 0;
  if (error != -EISDIR || can_write(*out) || (flags & O_CREAT)) return error;
  __free_file(*out);
  *out = 0;
  return open_folder(path, flags, out);
}

long __do_openat(int folder, const char *path, int flags, unsigned mode) {
  RESOLVE(folder, path);
  if ((flags & 3) == 3) return -EINVAL;
  int standard = standard_descriptor(path);
  if (standard >= 0) return __do_dup(standard, 0, flags);

  /* Before a file is created or cut. */
  if (__unused_descriptor(0) < 0) return -EMFILE;
  struct open_file *file = 0;
  long error = open_entry(path, flags, mode, &file);
  if (error) {
    if (file) __free_file(file);
    return error;
  }
  return __add_descriptor(file, flags);
}
