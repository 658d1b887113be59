/* Shorthand for the programs that test files. */
#include "check.h"

enum { EPERM = 1, ENOENT = 2, EBADF = 9, EACCES = 13, EEXIST = 17, ENOTDIR = 20, EISDIR = 21, EINVAL = 22 };
enum { ENAMETOOLONG = 36, ENOTEMPTY = 39, ELOOP = 40 };

#define MISSING(...) FAILS(NE_FILESYSTEM_RESULT_NONE_EXISTS_ERROR, ENOENT, __VA_ARGS__)
#define EXISTS(...) FAILS(NE_FILESYSTEM_RESULT_FILE_EXISTS_ERROR, EEXIST, __VA_ARGS__)
#define DENIED(...) FAILS(NE_CORE_RESULT_PERMISSION_DENIED, EACCES, __VA_ARGS__)
#define INVALID(...) FAILS(NE_CORE_RESULT_INVALID_PARAMETER, EINVAL, __VA_ARGS__)
#define ERROR(number, ...) FAILS(NE_FILESYSTEM_RESULT_ERROR, number, __VA_ARGS__)

#define TYPE(name) ne_filesystem_entry_type_##name
#define SPECIAL(name) ne_filesystem_get_special_path(&result, ne_filesystem_special_path_directory_##name)

static ne_core_stream file;

#define OPEN(path, io, exists, none)                                                                       \
  ne_filesystem_open_file(&result,                                                                         \
                          &(ne_filesystem_open_info){path, ne_filesystem_io_##io,                          \
                                                     ne_filesystem_if_file_exists_##exists,                \
                                                     ne_filesystem_if_none_exists_##none},                 \
                          &file)

/* Never freed. */
UNUSED static char *join(const char *a, const char *b) {
  char *joined = (char *)ne_core_allocate(NULL, length_of(a) + length_of(b) + 1);
  ne_core_memory_copy(joined, a, length_of(a));
  ne_core_memory_copy(joined + length_of(a), b, length_of(b) + 1);
  return joined;
}

/* Both leave the result of opening the file in `result`. */
UNUSED static void save(const char *path, const char *text) {
  OPEN(path, write, truncate, create);
  if (result != NE_CORE_RESULT_SUCCESS) return;
  file.write(NULL, &file, text, length_of(text), NE_CORE_TRUE);
  file.free(NULL, &file);
}

UNUSED static const char *load(const char *path) {
  static char text[256];
  OPEN(path, read, open, error);
  if (result != NE_CORE_RESULT_SUCCESS) return NULL;
  text[file.read(NULL, &file, text, sizeof text - 1, NE_CORE_TRUE)] = 0;
  file.free(NULL, &file);
  return text;
}

/* The names in a folder, each followed by a space. */
UNUSED static const char *list(const char *folder) {
  ne_core_enumerator children;
  ne_filesystem_enumerator(&result, folder, &children);
  if (result != NE_CORE_RESULT_SUCCESS) return NULL;
  const char *all = "", *name;
  for (; !children.empty(NULL, &children); children.advance(NULL, &children)) {
    children.dereference(NULL, &children, &name);
    all = join(join(all, name), " ");
  }
  children.free(NULL, &children);
  return all;
}
