/* The stat family. */
#include "windows/privacy.h"

typedef struct {
  uint32_t attributes, times[6], volume, size_high, size_low, link_count, index_high, index_low;
} Identity;

typedef struct {
  uint64_t allocated, size;
  uint32_t link_count;
  bool is_deleted, is_directory;
} StandardInfo;

KERNEL32(Bool, GetFileInformationByHandle, Handle file, Identity *identity);

int32_t __ne_status_of_handle(Handle handle, ne_system_status *status) {
  Identity identity;
  BasicInfo basic;
  StandardInfo standard;
  if (!GetFileInformationByHandle(handle, &identity) ||
      !GetFileInformationByHandleEx(handle, BASIC_INFO, &basic, sizeof basic) ||
      !GetFileInformationByHandleEx(handle, STANDARD_INFO, &standard, sizeof standard)) {
    return __ne_last_error();
  }
  uint32_t mode = standard.is_directory ? 0755 : basic.attributes & IS_READ_ONLY ? 0444 : 0644;
  *status = (ne_system_status){
      .device = identity.volume,
      .inode = (uint64_t)identity.index_high << 32 | identity.index_low,
      .link_count = standard.link_count,
      .size = standard.size,
      .accessed = nanoseconds_from(basic.accessed),
      .modified = nanoseconds_from(basic.modified),
      .changed = nanoseconds_from(basic.changed ?: basic.modified),
      .type = standard.is_directory ? ne_filesystem_entry_type_directory : ne_filesystem_entry_type_regular,
      .mode = __ne_is_private(handle, false) ? mode & ~OTHERS : mode,
  };
  char target[PATH_CAPACITY];
  int32_t length = basic.attributes & (IS_REPARSE_POINT | IS_SYSTEM) ? __ne_link_of_handle(handle, target) : -EINVAL;
  if (length == -EINVAL) return 0;
  status->type = ne_filesystem_entry_type_symbolic_link;
  status->size = length < 0 ? 0 : (uint64_t)length;
  status->mode = 0777;
  return 0;
}

int32_t __ne_os_file_status(int32_t file, ne_system_status *status) {
  Kind kind = __ne_kind_of(file);
  if (kind == KIND_DISK) return __ne_status_of_handle(handle_of(file), status);
  ne_filesystem_entry_type type = kind == KIND_PIPE     ? ne_filesystem_entry_type_pipe
                                  : kind == KIND_SOCKET ? ne_filesystem_entry_type_socket
                                                        : ne_filesystem_entry_type_character;
  *status = (ne_system_status){.inode = (uint64_t)handle_of(file), .link_count = 1, .type = type, .mode = 0600};
  return kind == KIND_UNKNOWN ? -EBADF : 0;
}

/* A canonical path ends in a link only if that is not to be followed. */
int32_t __ne_os_status(const char *path, int32_t follow, ne_system_status *status) {
  char target[PATH_CAPACITY];
  ne_filesystem_entry_type type = __ne_look_above_drives(path, target);
  if (type != ne_filesystem_entry_type_not_found) {
    *status = (ne_system_status){.link_count = 1, .type = type, .mode = 0555};
    while (*path) status->inode = status->inode * 31 + (uint8_t)*path++;
    return 0;
  }
  int32_t handle = __ne_open_entry(path, READ_ATTRIBUTES, READ_CONTROL);
  return handle < 0 ? handle : closing(handle, __ne_status_of_handle(handle, status));
}

int32_t __ne_os_birth_time(const char *path, uint64_t *nanoseconds) {
  int32_t handle = __ne_open_entry(path, READ_ATTRIBUTES, 0);
  if (handle < 0) return handle;
  BasicInfo info = {0};
  int32_t outcome = outcome_of(GetFileInformationByHandleEx(handle, BASIC_INFO, &info, sizeof info));
  *nanoseconds = nanoseconds_from(info.created);
  return closing(handle, outcome);
}

int32_t __ne_os_set_time(const char *path, ne_filesystem_time_type type, uint64_t nanoseconds) {
  int32_t handle = __ne_open_entry(path, WRITE_ATTRIBUTES, 0);
  return handle < 0 ? handle : closing(handle, __ne_os_set_file_time(handle, type, nanoseconds));
}

/* On a folder the attribute means something else. */
int32_t __ne_set_read_only(Handle handle, bool is_read_only) {
  BasicInfo info;
  if (!GetFileInformationByHandleEx(handle, BASIC_INFO, &info, sizeof info)) return __ne_last_error();
  if ((info.attributes & IS_READ_ONLY) == is_read_only || (is_read_only && info.attributes & IS_DIRECTORY)) return 0;
  info = (BasicInfo){.attributes = (info.attributes & ~IS_NORMAL) ^ IS_READ_ONLY ?: IS_NORMAL};
  return outcome_of(SetFileInformationByHandle(handle, BASIC_INFO, &info, sizeof info));
}
