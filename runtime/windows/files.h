/* Open files. A descriptor is the handle itself, which is a multiple of 4, or else one of the three standard streams. */
#pragma once

#include "windows/names.h"

/* The first four are GetFileType's. */
typedef enum : uint8_t { KIND_UNKNOWN, KIND_DISK, KIND_DEVICE, KIND_PIPE, KIND_CONSOLE, KIND_SOCKET } Kind;

typedef struct {
  /* Windows moves a file's position even for a transfer at an offset, so it is put back under this lock. */
  Lock position;
  Kind kind;
  bool appends;
  /* The next write to this pipe must not wait. */
  bool is_in_haste;
} File;

enum { MOST_HANDLES = 1 << 16 };
extern File __ne_files[STANDARD_ERROR + MOST_HANDLES];

static inline File *file_of(int32_t file) {
  return &__ne_files[file <= STANDARD_ERROR ? file : STANDARD_ERROR + file / 4];
}

KERNEL32(Handle, GetStdHandle, int32_t which);
static inline Handle handle_of(int32_t file) { return file <= STANDARD_ERROR ? GetStdHandle(-10 - file) : file; }

Kind __ne_kind_of(int32_t file);

/* Set once a lock has been taken, and once a socket has been made. */
extern void (*__ne_before_closing)(int32_t file);
extern int32_t (*__ne_close_socket)(int32_t socket);

int64_t __ne_read_input(char *buffer, uint32_t size);
int32_t __ne_wait_for_input(uint64_t patience);

/* Reads a line, or as much of it as fits in CONSOLE_CAPACITY bytes. */
enum { CONSOLE_CAPACITY = 4096 };
int64_t __ne_read_console(Handle console, char *buffer);
int64_t __ne_write_console(int32_t file, const char *buffer, uint64_t size);

typedef struct {
  uint64_t status[2], offset;
  Handle event;
} Overlapped;

enum : uint32_t {
  READ_ATTRIBUTES = 0x80,
  WRITE_ATTRIBUTES = 0x100,
  DELETE = 0x10000,
  READ_CONTROL = 0x20000,
  WRITE_DAC = 0x40000,
  GENERIC_WRITE = 0x40000000,
  GENERIC_READ = 0x80000000
};
enum { SHARE_ALL = 7, CREATE_NEW = 1, OPEN_EXISTING = 3, OPEN_ALWAYS };
enum { IS_READ_ONLY = 1, IS_SYSTEM = 4, IS_DIRECTORY = 0x10, IS_NORMAL = 0x80, IS_REPARSE_POINT = 0x400 };
enum { BASIC_INFO, STANDARD_INFO, RENAME_INFO = 3, DISPOSITION_INFO, END_OF_FILE_INFO = 6 };

/* A member that is 0 is left alone when these are set. */
typedef struct {
  int64_t created, accessed, modified, changed;
  uint32_t attributes;
} BasicInfo;

KERNEL32(Handle, CreateFileW, const Wide *path, uint32_t access, uint32_t sharing, const void *security, uint32_t how,
         uint32_t flags, Handle model);
KERNEL32(Bool, ReadFile, Handle file, void *buffer, uint32_t size, uint32_t *moved, Overlapped *at);
KERNEL32(Bool, WriteFile, Handle file, const void *buffer, uint32_t size, uint32_t *moved, Overlapped *at);
KERNEL32(uint32_t, GetFileAttributesW, const Wide *path);
KERNEL32(Bool, GetFileInformationByHandleEx, Handle file, int32_t kind, void *info, uint32_t size);
KERNEL32(Bool, SetFileInformationByHandle, Handle file, int32_t kind, const void *info, uint32_t size);

/* Opens a file, folder or link itself, with `welcome` rights too if they are to be had. Returns a handle or an error. */
int32_t __ne_open_entry(const char *path, uint32_t needed, uint32_t welcome);

int32_t __ne_status_of_handle(Handle handle, ne_system_status *status);
int32_t __ne_set_read_only(Handle handle, bool is_read_only);

/* The text of a symbolic link or junction and its length, or EINVAL for anything else. */
int32_t __ne_link_of_handle(Handle handle, char *target);

/* What lies above the drives, which only the runtime knows of: a folder, a link (with its text), or else `not_found`. */
ne_filesystem_entry_type __ne_look_above_drives(const char *path, char *target);

/* Writes the user's own, and returns `path`. */
char *__ne_temporary_folder(char *path);

/* A deleted file that is still open may have to wait under such a name. Listings leave it out. */
#define DELETED_PREFIX ".ne-deleted-"
