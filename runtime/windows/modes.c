/* Changing what Windows keeps of a mode. */
#include "windows/privacy.h"

IMPORT("ntdll", int32_t, NtSetSecurityObject, Handle handle, uint32_t parts, const void *descriptor);
IMPORT("advapi32", uint32_t, SetSecurityInfo, Handle handle, int32_t type, uint32_t parts, void *owner, void *group,
       const void *rights, void *audit);
KERNEL32(Bool, GetVolumeInformationByHandleW, Handle file, Wide *name, uint32_t name_size, uint32_t *serial,
         uint32_t *longest_name, uint32_t *features, Wide *system, uint32_t system_size);

static int32_t set_private(Handle handle, bool is_private) {
  enum : uint32_t { FILE_OBJECT = 1, KEEPS_RIGHTS = 8, INHERIT_AGAIN = 0x20000000 };
  Security security;
  __ne_describe_rights(&security, is_private);
  uint32_t parts = RIGHTS_PART | INHERIT_AGAIN;
  if (is_private && NtSetSecurityObject(handle, RIGHTS_PART, &security.descriptor) >= 0) return 0;
  if (!is_private && !SetSecurityInfo(handle, FILE_OBJECT, parts, NULL, NULL, security.rights, NULL)) return 0;
  /* FAT has no such lists, and tools must still be able to finish their job there. */
  uint32_t features = KEEPS_RIGHTS;
  GetVolumeInformationByHandleW(handle, NULL, 0, NULL, NULL, &features, NULL, 0);
  return features & KEEPS_RIGHTS ? -EPERM : 0;
}

static int32_t set_mode_of(Handle handle, uint32_t mode) {
  bool is_private = !(mode & OTHERS);
  int32_t outcome = is_private == __ne_is_private(handle, false) ? 0 : set_private(handle, is_private);
  return outcome < 0 ? outcome : __ne_set_read_only(handle, !(mode & OWNER_WRITES));
}

int32_t __ne_os_set_file_mode(int32_t file, uint32_t mode) {
  return __ne_kind_of(file) == KIND_DISK ? set_mode_of(handle_of(file), mode) : 0;
}

int32_t __ne_os_set_mode(const char *path, uint32_t mode) {
  int32_t handle = __ne_open_entry(path, READ_ATTRIBUTES | WRITE_ATTRIBUTES | READ_CONTROL, WRITE_DAC);
  return handle < 0 ? handle : closing(handle, set_mode_of(handle, mode));
}
