/* Opening and making things. */
#include "program.h"
#include "text.h"
#include "windows/privacy.h"

KERNEL32(Bool, CreateDirectoryW, const Wide *path, const void *security);
KERNEL32(Bool, CreateHardLinkW, const Wide *path, const Wide *existing, void *security);
KERNEL32(Bool, GetDiskFreeSpaceExW, const Wide *folder, uint64_t *available, uint64_t *total, uint64_t *free);

/* Every file is shared in every way, so that it can be renamed and deleted while it is open. */
static int32_t create(const char *path, uint32_t needed, uint32_t welcome, const void *security, uint32_t how,
                      uint32_t flags) {
  WidePath wide;
  int32_t outcome = __ne_widen_path(path, &wide);
  if (outcome < 0) return how == OPEN_EXISTING ? outcome : -EACCES;
  Handle handle = CreateFileW(wide.text, needed | welcome, SHARE_ALL, security, how, flags, 0);
  if (handle == NO_HANDLE && welcome && __ne_last_error() != -ENOENT) {
    handle = CreateFileW(wide.text, needed, SHARE_ALL, security, how, flags, 0);
  }
  return handle == NO_HANDLE ? __ne_last_error() : (int32_t)handle;
}

int32_t __ne_open_entry(const char *path, uint32_t needed, uint32_t welcome) {
  enum { EVEN_A_FOLDER = 0x2000000, NOT_THROUGH_A_LINK = 0x200000 };
  return create(path, needed, welcome, NULL, OPEN_EXISTING, EVEN_A_FOLDER | NOT_THROUGH_A_LINK);
}

int32_t __ne_os_open(const char *path, int32_t flags, uint32_t mode) {
  uint32_t needed = READ_ATTRIBUTES | (flags & OPEN_READ ? GENERIC_READ : 0) | (flags & OPEN_WRITE ? GENERIC_WRITE : 0);
  uint32_t welcome = flags & OPEN_CHANGEABLE ? WRITE_ATTRIBUTES | WRITE_DAC : 0;
  bool creates = flags & OPEN_CREATE, is_read_only = creates && !(mode & ~__ne_creation_mask & OWNER_WRITES);
  Security room;
  int32_t file = create(path, needed, welcome, creates ? security_for(mode, &room) : NULL,
                        !creates ? OPEN_EXISTING : flags & OPEN_EXCLUSIVE ? CREATE_NEW : OPEN_ALWAYS,
                        is_read_only ? IS_READ_ONLY : IS_NORMAL);
  if (file >= 4 * MOST_HANDLES) return closing(file, -EMFILE);
  if (file >= 0) *file_of(file) = (File){.appends = flags & OPEN_APPEND};
  return file;
}

int32_t __ne_os_make_directory(const char *path, uint32_t mode) {
  WidePath wide;
  Security room;
  return __ne_widen_path(path, &wide) < 0 ? -EACCES : outcome_of(CreateDirectoryW(wide.text, security_for(mode, &room)));
}

int32_t __ne_os_link(const char *existing, const char *path) {
  ne_system_status status;
  if (__ne_os_status(existing, false, &status) == 0 && status.type == ne_filesystem_entry_type_directory) return -EPERM;
  WidePath from, to;
  if (__ne_widen_path(existing, &from) < 0 || __ne_widen_path(path, &to) < 0) return -EACCES;
  int32_t outcome = outcome_of(CreateHardLinkW(to.text, from.text, NULL));
  /* What Linux says of a file system that has no such links. */
  return outcome == -EINVAL ? -EPERM : outcome;
}

int32_t __ne_os_space(const char *path, ne_system_space *space) {
  enum { BLOCK = 4096 };
  char folder[PATH_CAPACITY];
  ne_system_status status;
  text_copy(folder, path[1] ? path : __ne_variable("PWD"));
  if (__ne_os_status(folder, true, &status) == 0 && status.type != ne_filesystem_entry_type_directory) {
    path_to_parent(folder);
  }
  WidePath wide;
  uint64_t available, total, free;
  if (!text_append(folder, "/") || __ne_widen_path(folder, &wide) < 0) return -ENOSYS;
  if (!GetDiskFreeSpaceExW(wide.text, &available, &total, &free)) return __ne_last_error();
  *space = (ne_system_space){BLOCK, total / BLOCK, free / BLOCK, available / BLOCK};
  return 0;
}

int32_t __ne_os_working_directory(char *path) { return text_copy(path, __ne_variable("PWD")) == path ? -ENOENT : 0; }

const char *__ne_os_spare_directory(void) { return NULL; }
