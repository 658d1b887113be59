/* Symbolic links and junctions. The runtime follows both itself, so that it checks where they lead.
 *
 * Most users may not make symbolic links. They get the kind that Cygwin and Git Bash know: a file with the system
 * attribute, which holds a mark and the link's text. */
#include "text.h"
#include "windows/files.h"

KERNEL32(Bool, DeviceIoControl, Handle file, uint32_t request, void *in, uint32_t in_size, void *out, uint32_t out_size,
         uint32_t *filled, Overlapped *overlapped);
KERNEL32(bool, CreateSymbolicLinkW, const Wide *path, const Wide *target, uint32_t flags);
KERNEL32(Handle, ReOpenFile, Handle file, uint32_t access, uint32_t sharing, uint32_t flags);

#define MARK "!<symlink>"

static int32_t read_marked_file(Handle handle, char *target) {
  _Alignas(Wide) char contents[sizeof MARK + PATH_CAPACITY];
  uint32_t size = 0;
  Handle file = ReOpenFile(handle, GENERIC_READ, SHARE_ALL, 0);
  if (file != NO_HANDLE) closing(file, ReadFile(file, contents, sizeof contents - 1, &size, NULL));
  const char *text = size >= sizeof MARK && !contents[size - 1] ? text_after(contents, MARK) : NULL;
  if (!text) return -EINVAL;
  /* Cygwin itself writes UTF-16, after a byte order mark. */
  if (!text_after(text, "\xff\xfe")) text_copy(target, text);
  else if (!__ne_narrow_path(target, (const Wide *)text + 1, (size - sizeof MARK - 3) / 2)) return -EINVAL;
  return __ne_os_respell(target) ?: (int32_t)text_length(target);
}

static int32_t write_marked_file(const WidePath *path, const char *text) {
  char contents[sizeof MARK + PATH_CAPACITY];
  uint32_t size = (uint32_t)(text_copy(text_copy(contents, MARK), text) + 1 - contents);
  Handle file = CreateFileW(path->text, GENERIC_WRITE, SHARE_ALL, NULL, CREATE_NEW, IS_SYSTEM, 0);
  return file == NO_HANDLE ? __ne_last_error() : closing(file, outcome_of(WriteFile(file, contents, size, &size, NULL)));
}

static int32_t read_reparse_point(Handle handle, char *target) {
  enum : uint32_t { GET_REPARSE_POINT = 0x900a8, JUNCTION = 0xa0000003, SYMBOLIC_LINK = 0xa000000c };
  struct {
    uint32_t tag;
    uint16_t size, reserved, target_at, target_size, shown_at, shown_size;
    Wide text[8192];
  } point;
  uint32_t filled;
  if (!DeviceIoControl(handle, GET_REPARSE_POINT, NULL, 0, &point, sizeof point, &filled, NULL)) return -EINVAL;
  if (point.tag != JUNCTION && point.tag != SYMBOLIC_LINK) return -EINVAL;
  /* A symbolic link has a word of flags before its text. */
  Wide *text = point.text + (point.tag == SYMBOLIC_LINK ? 2 : 0) + point.target_at / 2;
  uint64_t count = point.target_size / 2;
  /* The kernel spells the \\?\ of an absolute path as \??\. */
  if (count > 4 && text[0] == '\\' && text[1] == '?') text[1] = '\\';
  if (!__ne_narrow_path(target, text, count)) return -ENAMETOOLONG;
  /* A whole disk that is mounted here has no other path, and is just a folder. */
  const char *volume = text_after(target, "//?/Volume{");
  if (volume && text_length(volume) <= sizeof "01234567-0123-0123-0123-0123456789ab}") return -EINVAL;
  return (int32_t)text_length(target);
}

int32_t __ne_link_of_handle(Handle handle, char *target) {
  BasicInfo info;
  if (!GetFileInformationByHandleEx(handle, BASIC_INFO, &info, sizeof info)) return __ne_last_error();
  if (info.attributes & IS_REPARSE_POINT) return read_reparse_point(handle, target);
  return (info.attributes & (IS_SYSTEM | IS_DIRECTORY)) == IS_SYSTEM ? read_marked_file(handle, target) : -EINVAL;
}

int32_t __ne_os_read_link(const char *path, char *target) {
  if (__ne_look_above_drives(path, target) == ne_filesystem_entry_type_symbolic_link) return (int32_t)text_length(target);
  int32_t handle = __ne_open_entry(path, READ_ATTRIBUTES, 0);
  return handle < 0 ? handle : closing(handle, __ne_link_of_handle(handle, target));
}

/* Other programs can follow a link to a folder only if it was made as one. */
static bool leads_to_folder(const char *text, const char *path) {
  char target[PATH_CAPACITY];
  text_copy(target, *text == '/' ? "/" : path);
  path_to_parent(target);
  for (const char *rest; (rest = text_after(text, "../")); text = rest) path_to_parent(target);
  ne_system_status status;
  return (*text == '/' || text_append(target, "/")) && text_append(target, text + (*text == '/')) &&
         __ne_os_status(target, false, &status) == 0 && status.type == ne_filesystem_entry_type_directory;
}

int32_t __ne_os_symlink(const char *target, const char *path) {
  enum { TO_FOLDER = 1, IN_DEVELOPER_MODE = 2 };
  char text[PATH_CAPACITY];
  text_copy(text, target);
  WidePath link, wide_text;
  if (__ne_os_respell(text) < 0 || __ne_widen_path(path, &link) < 0) return -EACCES;
  if (__ne_widen_path(text, &wide_text) < 0) __ne_widen_names(wide_text.text, text);
  /* Wine reports a success and makes nothing. */
  CreateSymbolicLinkW(link.text, wide_text.text, IN_DEVELOPER_MODE | (leads_to_folder(text, path) ? TO_FOLDER : 0));
  return GetFileAttributesW(link.text) == UINT32_MAX ? write_marked_file(&link, text) : 0;
}
