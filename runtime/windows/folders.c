/* Listing folders, and the root that holds the drives. */
#include "program.h"
#include "text.h"
#include "windows/files.h"

typedef struct {
  uint32_t before[11];
  Wide name[260], short_name[14];
} Found;

KERNEL32(Handle, FindFirstFileW, const Wide *pattern, Found *found);
KERNEL32(Bool, FindNextFileW, Handle search, Found *found);
KERNEL32(Bool, FindClose, Handle search);
KERNEL32(uint32_t, GetLogicalDrives, void);

static uint32_t depth_of(const char *path) {
  uint32_t depth = 0;
  for (; *path; path++) depth += *path == '/' && path[1];
  return depth;
}

/* Any other name in the root means what it does to Windows: the one in the root of the current drive. */
ne_filesystem_entry_type __ne_look_above_drives(const char *path, char *target) {
  uint32_t depth = depth_of(path);
  if (!depth || (depth <= 2 && path_below(path, NETWORK))) return ne_filesystem_entry_type_directory;
  if (depth > 1 || is_on_drive(path)) return ne_filesystem_entry_type_not_found;
  text_copy(target, __ne_variable("PWD"));
  target[is_on_drive(target) ? 2 : 0] = 0;
  WidePath wide;
  if (text_append(target, path) && __ne_widen_path(target, &wide) == 0 && GetFileAttributesW(wide.text) != UINT32_MAX) {
    return ne_filesystem_entry_type_symbolic_link;
  }
  return text_equal(path, "/tmp") && *__ne_temporary_folder(target) ? ne_filesystem_entry_type_symbolic_link
                                                                    : ne_filesystem_entry_type_not_found;
}

/* A name of 255 units may take more bytes than a program has room for, or end in a dot. Then its short name serves. */
static bool name_of(const Found *found, char *name) {
  uint64_t length = wide_length(found->name);
  bool ends_well = found->name[length - 1] != '.' && found->name[length - 1] != ' ';
  if (ends_well && __ne_narrow_path(name, found->name, length) && text_length(name) <= 255) return true;
  return *found->short_name && __ne_narrow_path(name, found->short_name, wide_length(found->short_name));
}

void __ne_os_true_name(char *path) {
  if (is_on_drive(path)) path[1] |= 0x20;
  WidePath wide;
  if (depth_of(path) <= (is_on_drive(path) ? 1 : 3) || __ne_widen_path(path, &wide) < 0) return;
  Found found;
  Handle search = FindFirstFileW(wide.text, &found);
  if (search == NO_HANDLE) return;
  FindClose(search);
  char name[PATH_CAPACITY], *last = path + text_length(path);
  while (last[-1] != '/') last--;
  if (name_of(&found, name) && last - path + text_length(name) < PATH_CAPACITY) text_copy(last, name);
}

static int32_t list_drives(NameVisitor visit, void *context) {
  int32_t outcome = 0;
  for (uint32_t drives = GetLogicalDrives(); drives && outcome == 0; drives &= drives - 1) {
    outcome = visit(context, (char[]){(char)('a' + __builtin_ctz(drives)), 0}, 1);
  }
  return outcome;
}

int32_t __ne_os_list(const char *path, NameVisitor visit, void *context) {
  char name[PATH_CAPACITY];
  if (__ne_look_above_drives(path, name) == ne_filesystem_entry_type_directory) {
    return path[1] ? 0 : list_drives(visit, context);
  }
  WidePath pattern;
  int32_t outcome = __ne_widen_path(path, &pattern);
  if (outcome < 0) return outcome;
  Wide *end = pattern.text + wide_length(pattern.text);
  if (end[-1] != '\\') *end++ = '\\';
  end[0] = '*', end[1] = 0;
  Found found;
  Handle search = FindFirstFileW(pattern.text, &found);
  /* An empty drive does not even have "." and "..". */
  if (search == NO_HANDLE) return __ne_last_error() == -ENOENT ? 0 : __ne_last_error();
  do {
    if (name_of(&found, name) && !text_after(name, DELETED_PREFIX)) outcome = visit(context, name, text_length(name));
  } while (outcome == 0 && FindNextFileW(search, &found));
  if (outcome == 0) outcome = outcome_of(GetLastError() == ERROR_NO_MORE_FILES);
  FindClose(search);
  return outcome;
}
