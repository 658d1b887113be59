/* Calls on open files. */
#include "windows/files.h"

KERNEL32(uint32_t, GetFileType, Handle file);
KERNEL32(Bool, GetConsoleMode, Handle console, uint32_t *mode);
KERNEL32(Bool, SetFilePointerEx, Handle file, int64_t distance, int64_t *reached, uint32_t origin);
KERNEL32(Bool, FlushFileBuffers, Handle file);
KERNEL32(Bool, SetNamedPipeHandleState, Handle pipe, const uint32_t *mode, void *count, void *timeout);
IMPORT("ntdll", int32_t, NtQueryInformationFile, Handle file, uint64_t status[2], void *info, uint32_t size,
       int32_t kind);

enum { LARGEST_TRANSFER = 1 << 30, POLLIN = 1, POLLOUT = 4 };
#define AT_END UINT64_MAX

File __ne_files[STANDARD_ERROR + MOST_HANDLES];
void (*__ne_before_closing)(int32_t file);
int32_t (*__ne_close_socket)(int32_t socket);

Kind __ne_kind_of(int32_t file) {
  File *state = file_of(file);
  if (state->kind) return state->kind;
  uint32_t kind = GetFileType(handle_of(file)), mode;
  return state->kind = kind == KIND_DEVICE && GetConsoleMode(handle_of(file), &mode) ? KIND_CONSOLE : (Kind)kind;
}

static uint32_t portion_of(uint64_t size) { return size < LARGEST_TRANSFER ? (uint32_t)size : LARGEST_TRANSFER; }

static int64_t transfer_on_disk(int32_t file, bool writing, void *buffer, uint32_t size, int64_t offset) {
  File *state = file_of(file);
  Handle handle = handle_of(file);
  bool appends = writing && state->appends, has_offset = offset != AT_POSITION;
  Overlapped place = {.offset = appends ? AT_END : (uint64_t)offset}, *at = appends || has_offset ? &place : NULL;
  int64_t position = 0;
  uint32_t moved = 0;
  __ne_hold(&state->position);
  if (has_offset) SetFilePointerEx(handle, 0, &position, ne_core_stream_seek_origin_current);
  Bool succeeded = writing ? WriteFile(handle, buffer, size, &moved, at) : ReadFile(handle, buffer, size, &moved, at);
  int32_t outcome = outcome_of(succeeded || GetLastError() == ERROR_HANDLE_EOF);
  if (has_offset) SetFilePointerEx(handle, position, NULL, ne_core_stream_seek_origin_begin);
  __ne_let_go(&state->position);
  return outcome < 0 ? outcome : (int64_t)moved;
}

int64_t __ne_os_read(int32_t file, void *buffer, uint64_t size, int64_t offset) {
  if (__ne_kind_of(file) == KIND_DISK) return transfer_on_disk(file, false, buffer, portion_of(size), offset);
  if (offset != AT_POSITION) return -ESPIPE;
  if (file == STANDARD_INPUT) return __ne_read_input(buffer, portion_of(size));
  uint32_t moved;
  return ReadFile(handle_of(file), buffer, portion_of(size), &moved, NULL) ? (int64_t)moved : __ne_last_error();
}

static int64_t write_to_pipe(int32_t file, const void *buffer, uint32_t size) {
  static const uint32_t WAIT = 0, NO_WAIT = 1;
  Handle pipe = handle_of(file);
  bool is_in_haste = file_of(file)->is_in_haste && SetNamedPipeHandleState(pipe, &NO_WAIT, NULL, NULL);
  file_of(file)->is_in_haste = false;
  uint32_t moved = 0;
  int32_t outcome = outcome_of(WriteFile(pipe, buffer, size, &moved, NULL));
  if (is_in_haste) SetNamedPipeHandleState(pipe, &WAIT, NULL, NULL);
  if (outcome == -EPIPE) {
    if (!__ne_on_broken_pipe) __ne_os_exit(128 + SIGPIPE);
    __ne_on_broken_pipe(SIGPIPE);
  }
  handle_signals();
  return outcome < 0 ? outcome : moved ? (int64_t)moved : -EAGAIN;
}

int64_t __ne_os_write(int32_t file, const void *buffer, uint64_t size, int64_t offset) {
  Kind kind = __ne_kind_of(file);
  if (kind == KIND_DISK) return transfer_on_disk(file, true, (void *)buffer, portion_of(size), offset);
  if (offset != AT_POSITION) return -ESPIPE;
  return kind == KIND_CONSOLE ? __ne_write_console(file, buffer, size) : write_to_pipe(file, buffer, portion_of(size));
}

/* Windows cannot tell whether a pipe has room, only write without waiting. */
int32_t __ne_os_ready(int32_t file, int32_t writing, int64_t patience) {
  if (writing) file_of(file)->is_in_haste = patience == 0;
  if (writing || file != STANDARD_INPUT || __ne_kind_of(file) == KIND_DISK) return writing ? POLLOUT : POLLIN;
  return __ne_wait_for_input((uint64_t)patience);
}

int64_t __ne_os_seek(int32_t file, int64_t position, ne_core_stream_seek_origin origin) {
  if (__ne_kind_of(file) != KIND_DISK) return -ESPIPE;
  int64_t reached;
  __ne_hold(&file_of(file)->position);
  int32_t outcome = outcome_of(SetFilePointerEx(handle_of(file), position, &reached, origin));
  __ne_let_go(&file_of(file)->position);
  return outcome < 0 ? outcome : reached;
}

int32_t __ne_os_truncate(int32_t file, uint64_t size) {
  if (__ne_kind_of(file) != KIND_DISK) return -EINVAL;
  return outcome_of(SetFileInformationByHandle(handle_of(file), END_OF_FILE_INFO, &size, sizeof size));
}

/* Only a handle that may write can be flushed, and any other has written nothing. */
int32_t __ne_os_sync(int32_t file) {
  if (__ne_kind_of(file) != KIND_DISK) return -EINVAL;
  return outcome_of(FlushFileBuffers(handle_of(file)) || GetLastError() == ERROR_ACCESS_DENIED);
}

int32_t __ne_os_is_terminal(int32_t file) { return __ne_kind_of(file) == KIND_CONSOLE; }

/* A launcher makes a standard stream append by giving it no other right to write. */
int32_t __ne_os_is_appending(int32_t file) {
  enum { ACCESS_INFO = 8, MAY_WRITE = 2, MAY_APPEND = 4 };
  uint32_t rights = 0;
  uint64_t status[2];
  if (file <= STANDARD_ERROR) NtQueryInformationFile(handle_of(file), status, &rights, sizeof rights, ACCESS_INFO);
  return file_of(file)->appends || (rights & (MAY_WRITE | MAY_APPEND)) == MAY_APPEND;
}

int32_t __ne_os_set_file_time(int32_t file, ne_filesystem_time_type type, uint64_t nanoseconds) {
  BasicInfo info = {0};
  *(type == ne_filesystem_time_type_modified ? &info.modified : &info.accessed) =
      (int64_t)(nanoseconds / 100) + STEPS_BEFORE_1970;
  return outcome_of(SetFileInformationByHandle(handle_of(file), BASIC_INFO, &info, sizeof info));
}

int32_t __ne_os_close(int32_t file) {
  if (file_of(file)->kind == KIND_SOCKET) return __ne_close_socket(file);
  if (__ne_before_closing) __ne_before_closing(file);
  return outcome_of(CloseHandle(handle_of(file)));
}
