/* Deleting and renaming, which must work on a file that is open. NTFS does that when asked for POSIX's ways, from
 * Windows 10 version 1809 on. Elsewhere an open file keeps its name until it is closed, so it is moved aside first. */
#include "text.h"
#include "windows/files.h"

KERNEL32(uint32_t, GetCurrentProcessId, void);

enum { POSIX_DISPOSITION_INFO = 21, POSIX_RENAME_INFO, REPLACE = 1, POSIX_WAYS = 2 };

static bool is_unsupported(int32_t outcome) { return outcome == -EINVAL || outcome == -EOPNOTSUPP; }

static int32_t move(Handle handle, const char *to, int32_t kind, uint32_t flags) {
  struct {
    uint64_t flags;
    Handle folder;
    uint32_t size;
    WidePath path;
  } info;
  if (__ne_widen_path(to, &info.path) < 0) return -EACCES;
  info.flags = flags;
  info.folder = 0;
  info.size = 2 * (uint32_t)wide_length(info.path.text);
  return outcome_of(SetFileInformationByHandle(handle, kind, &info, sizeof info));
}

static bool move_into(Handle handle, const char *folder) {
  static uint32_t count;
  char path[PATH_CAPACITY], name[64];
  char *end = text_from_number(text_copy(name, "/" DELETED_PREFIX), GetCurrentProcessId(), 16);
  text_from_number(text_copy(end, "-"), __atomic_add_fetch(&count, 1, __ATOMIC_RELAXED), 16);
  *path = 0;
  return text_append(path, folder) && text_append(path, name) && move(handle, path, RENAME_INFO, 0) == 0;
}

static bool is_open(const char *path) {
  WidePath wide;
  __ne_widen_path(path, &wide);
  Handle alone = CreateFileW(wide.text, DELETE, 0, NULL, OPEN_EXISTING, 0, 0);
  return alone == NO_HANDLE ? GetLastError() == ERROR_SHARING_VIOLATION : closing(alone, false);
}

static int32_t remove_the_old_way(const char *path, bool is_directory) {
  bool must_move = !is_directory && is_open(path), deletes = true;
  int32_t handle = __ne_open_entry(path, DELETE | READ_ATTRIBUTES, WRITE_ATTRIBUTES);
  if (handle < 0) return handle;
  __ne_set_read_only(handle, false);
  /* Best out of its folder, which can then be deleted too. That works only on the same drive. */
  char folder[PATH_CAPACITY];
  if (must_move && !move_into(handle, __ne_temporary_folder(folder))) {
    text_copy(folder, path);
    path_to_parent(folder);
    move_into(handle, folder);
  }
  return closing(handle, outcome_of(SetFileInformationByHandle(handle, DISPOSITION_INFO, &deletes, sizeof deletes)));
}

int32_t __ne_os_remove(const char *path, int32_t is_directory) {
  enum { DELETES = 1, EVEN_IF_READ_ONLY = 0x10 };
  int32_t handle = __ne_open_entry(path, DELETE, 0);
  if (handle < 0) return handle == -ENOENT && !is_on_drive(path) ? -EACCES : handle;
  uint32_t flags = DELETES | POSIX_WAYS | EVEN_IF_READ_ONLY;
  int32_t outcome = outcome_of(SetFileInformationByHandle(handle, POSIX_DISPOSITION_INFO, &flags, sizeof flags));
  CloseHandle(handle);
  return is_unsupported(outcome) ? remove_the_old_way(path, is_directory) : outcome;
}

static int32_t replace(Handle handle, const char *to, bool is_directory) {
  enum { EVEN_IF_READ_ONLY = 0x40 };
  int32_t outcome = move(handle, to, POSIX_RENAME_INFO, REPLACE | POSIX_WAYS | EVEN_IF_READ_ONLY);
  if (!is_unsupported(outcome)) return outcome;
  outcome = move(handle, to, RENAME_INFO, REPLACE);
  /* What is in the way is open, read-only or a folder. */
  if (outcome == -EACCES) outcome = __ne_os_remove(to, is_directory) ?: move(handle, to, RENAME_INFO, REPLACE);
  return outcome;
}

int32_t __ne_os_rename(const char *from, const char *to) {
  char true_to[PATH_CAPACITY];
  text_copy(true_to, to);
  ne_system_status source, target;
  int32_t outcome = __ne_os_status(from, false, &source);
  if (outcome < 0) return outcome;
  bool is_directory = source.type == ne_filesystem_entry_type_directory;
  bool replaces = __ne_os_status(to, false, &target) == 0;
  if (replaces) __ne_os_true_name(true_to);
  if (text_equal(from, true_to)) {
    /* Only the case changes, if anything. */
    replaces = false;
  } else if (path_below(true_to, from)) {
    return -EINVAL;
  } else if (replaces && source.device == target.device && source.inode == target.inode && source.link_count > 1) {
    return 0;
  } else if (replaces && path_below(from, true_to)) {
    return -ENOTEMPTY;
  } else if (replaces && is_directory != (target.type == ne_filesystem_entry_type_directory)) {
    return is_directory ? -ENOTDIR : -EISDIR;
  }
  if (text_equal(from, to)) return 0;
  int32_t handle = __ne_open_entry(from, DELETE, 0);
  if (handle < 0) return handle;
  return closing(handle, replaces ? replace(handle, to, is_directory) : move(handle, to, RENAME_INFO, 0));
}
