/* ne_system: what a C library needs and the standard ne-API lacks. It is ne-cloud's extension, so a program meant for
 * other ne platforms too should ask ne_system_supported first.
 *
 * The conventions are ne_core's, and paths obey ne_filesystem's rules. A `stream` is one that ne_io or ne_filesystem
 * made. */
#ifndef NE_SYSTEM_H
#define NE_SYSTEM_H

#include "../ne_filesystem/ne_filesystem.h"

NE_CORE_API ne_core_bool (*ne_system_supported)(uint64_t *result);

/* Why the latest failed call of ne_filesystem, ne_system, a stream or an enumerator failed, as a Linux errno value on
 * every target. Calls that succeed leave it alone. PERMISSION_DENIED is EACCES (13). */
NE_CORE_API int32_t (*ne_system_get_error_number)(uint64_t *result);

/* ---- The process ---- */

/* "NAME=value" strings, then null. Do not free them. */
NE_CORE_API char **(*ne_system_get_environment)(uint64_t *result);

/* The variable's value, or null (which is no error) when it is not set. Do not free it. */
NE_CORE_API const char *(*ne_system_get_variable)(uint64_t *result, const char *name);

/* Fills the buffer from the system's cryptographic generator. */
NE_CORE_API void (*ne_system_random)(uint64_t *result, void *buffer, uint64_t size);

NE_CORE_API void (*ne_system_sleep)(uint64_t *result, uint64_t nanoseconds);

/* Nanoseconds of processor time that the program has used. */
NE_CORE_API uint64_t (*ne_system_cpu_time)(uint64_t *result);

/* Both end the program with no callback, destructor or flush. After abort the exit code is 134. */
NE_CORE_API void (*ne_system_abort)(uint64_t *result);
NE_CORE_API void (*ne_system_exit_immediately)(uint64_t *result, int32_t code);

/* ---- Signals. A callback may interrupt any code, and may leave by longjmp. ---- */

typedef void (*ne_system_interrupt)(int32_t signal);

/* From now on the signal, by Linux's number, calls back and has no other effect. Returns whether it was being ignored.
 * On Wasm, NOT_SUPPORTED for all but SIGPIPE. */
NE_CORE_API ne_core_bool (*ne_system_catch_signal)(uint64_t *result, int32_t signal, ne_system_interrupt callback);

/* Calls back once, with 0, in place of any earlier request. A time of 0 only cancels. It catches SIGALRM too.
 * NOT_SUPPORTED on Wasm. */
NE_CORE_API void (*ne_system_interrupt_after)(uint64_t *result, uint64_t nanoseconds, ne_system_interrupt callback);

/* ---- Threads. On Wasm they take turns. ---- */

typedef void (*ne_system_thread_function)(void *data);

/* The new thread ends when `run` returns. Fails with EAGAIN if the system has no room for it. */
NE_CORE_API void (*ne_system_start_thread)(uint64_t *result, ne_system_thread_function run, void *data,
                                           uint64_t stack_size);

/* Destroys the calling thread's `thread_local` objects, calls `last` unless it is null, and ends the thread. The end of
 * the last thread is the end of the program, with code 0. */
NE_CORE_API void (*ne_system_exit_thread)(uint64_t *result, ne_system_thread_function last, void *data);

/* In a program that has exceptions, throws one that nothing may stop, and returns true. It takes effect in the nearest
 * caller that exceptions pass through. If it leaves `main`, `after_main` is called. With null, this only asks. */
NE_CORE_API ne_core_bool (*ne_system_unwind_thread)(uint64_t *result, void (*after_main)(void));

/* All zeros for the program's first thread. */
typedef struct ne_system_thread {
  void *handle;
  uint8_t *stack;
  uint64_t stack_size;
} ne_system_thread;

NE_CORE_API void (*ne_system_get_thread)(uint64_t *result, ne_system_thread *thread_out);

/* Has a thread that is still running call back, with 0, and give up early any wait for input. */
NE_CORE_API void (*ne_system_interrupt_thread)(uint64_t *result, void *handle, ne_system_interrupt callback);

/* If the word holds `expected`, waits to be woken. It may give up early, and returns false if the time ran out. A time
 * above INT64_MAX never does. */
NE_CORE_API ne_core_bool (*ne_system_wait_at)(uint64_t *result, const volatile uint32_t *word, uint32_t expected,
                                              uint64_t nanoseconds);

/* Wakes at most `count` of the threads that wait there, and returns how many it knows it woke. */
NE_CORE_API uint32_t (*ne_system_wake_at)(uint64_t *result, const volatile uint32_t *word, uint32_t count);

NE_CORE_API void (*ne_system_yield)(uint64_t *result);

/* How many threads can run at once. */
NE_CORE_API uint32_t (*ne_system_count_cpus)(uint64_t *result);

/* The calling thread's share of ne_system_cpu_time. On Wasm, all of it. */
NE_CORE_API uint64_t (*ne_system_thread_cpu_time)(uint64_t *result);

/* ---- Time zones ---- */

#define NE_SYSTEM_ZONE_FOLDER "/usr/share/zoneinfo"
#define NE_SYSTEM_LOCAL_ZONE "/etc/localtime"

/* A whole file of at most 1 MiB. Those two places need no permission. Owned. */
NE_CORE_API uint8_t *(*ne_system_read_time_zone)(uint64_t *result, const char *path, uint64_t *size_out);

/* ---- Memory: ne_core_free releases all of it. A size of 0 gives a valid block. ---- */

/* Null `memory` allocates. After a failure the old block is untouched. */
NE_CORE_API uint8_t *(*ne_system_reallocate)(uint64_t *result, void *memory, uint64_t size);

/* `alignment` is a power of two. */
NE_CORE_API uint8_t *(*ne_system_allocate_aligned)(uint64_t *result, uint64_t alignment, uint64_t size);

NE_CORE_API uint8_t *(*ne_system_allocate_zeroed)(uint64_t *result, uint64_t size);

/* How many bytes of the block may be used: at least what was asked for, and 0 for null. */
NE_CORE_API uint64_t (*ne_system_usable_size)(uint64_t *result, const void *memory);

/* ---- Paths ---- */

typedef struct ne_system_status {
  /* Together these identify a file. */
  uint64_t device;
  uint64_t inode;
  uint64_t link_count;
  uint64_t size;
  /* Nanoseconds since the start of 1970. `changed` is the last change of contents or of status. */
  uint64_t accessed;
  uint64_t modified;
  uint64_t changed;
  ne_filesystem_entry_type type;
  /* Unix permission bits (07777), without the type. With a Wasm host that has none, 0755 or 0644. */
  uint32_t mode;
} ne_system_status;

/* A missing entry is NE_FILESYSTEM_RESULT_NONE_EXISTS_ERROR. */
NE_CORE_API void (*ne_system_get_status)(uint64_t *result, const char *path, ne_core_bool follow_link,
                                         ne_system_status *status_out);

/* ne_filesystem_open_file, with the permission bits of a new file. Neither opens a folder (EISDIR). */
NE_CORE_API void (*ne_system_open_file)(uint64_t *result, const ne_filesystem_open_info *info, uint32_t mode,
                                        ne_core_stream *stream_out);

/* The parent must exist. */
NE_CORE_API void (*ne_system_make_directory)(uint64_t *result, const char *path, uint32_t mode);

/* Cuts the file, or extends it with zeros. */
NE_CORE_API void (*ne_system_truncate)(uint64_t *result, const char *path, uint64_t size);

NE_CORE_API void (*ne_system_create_symlink)(uint64_t *result, const char *target, const char *path);
NE_CORE_API void (*ne_system_create_link)(uint64_t *result, const char *existing, const char *path);

/* A symbolic link's text, exactly as stored. Owned. */
NE_CORE_API char *(*ne_system_read_link)(uint64_t *result, const char *path);

/* The absolute path of an existing entry, with every symbolic link followed. Owned. */
NE_CORE_API char *(*ne_system_real_path)(uint64_t *result, const char *path);

typedef struct ne_system_space {
  /* The unit, in bytes, of the next three. `available` leaves out what is kept for the administrator. */
  uint64_t block_size;
  uint64_t blocks, free_blocks, available_blocks;
  uint64_t files, free_files;
} ne_system_space;

/* The size of the file system that holds the path. NOT_SUPPORTED if a Wasm host does not tell. */
NE_CORE_API void (*ne_system_get_space)(uint64_t *result, const char *path, ne_system_space *space_out);

/* ---- Permission bits ---- */

/* The set-user-id and set-group-id bits are refused (EPERM). NOT_SUPPORTED if a Wasm host has no such bits. */
NE_CORE_API void (*ne_system_set_mode)(uint64_t *result, const char *path, uint32_t mode);
NE_CORE_API void (*ne_system_set_stream_mode)(uint64_t *result, ne_core_stream *stream, uint32_t mode);

/* Sets the bits that new files and folders do not get, and returns the previous ones. At first they are the user's. */
NE_CORE_API uint32_t (*ne_system_set_creation_mask)(uint64_t *result, uint32_t mask);

/* ---- Streams ---- */

/* Waits for at least one byte, then returns what is there. 0 is the end of the stream. */
NE_CORE_API uint64_t (*ne_system_read_some)(uint64_t *result, ne_core_stream *stream, void *buffer, uint64_t size);

/* Blocking transfers at an offset, which leave the stream's position alone. */
NE_CORE_API uint64_t (*ne_system_read_at)(uint64_t *result, ne_core_stream *stream, void *buffer, uint64_t size,
                                          uint64_t offset);
NE_CORE_API uint64_t (*ne_system_write_at)(uint64_t *result, ne_core_stream *stream, const void *buffer, uint64_t size,
                                           uint64_t offset);

NE_CORE_API void (*ne_system_get_stream_status)(uint64_t *result, const ne_core_stream *stream,
                                                ne_system_status *status_out);

NE_CORE_API void (*ne_system_truncate_stream)(uint64_t *result, ne_core_stream *stream, uint64_t size);

/* Returns once what was written is on the storage device. */
NE_CORE_API void (*ne_system_sync_stream)(uint64_t *result, ne_core_stream *stream);

NE_CORE_API ne_core_bool (*ne_system_is_terminal)(uint64_t *result, const ne_core_stream *stream);

/* Whether every write goes to the end of the file, as after a shell's `>>`. */
NE_CORE_API ne_core_bool (*ne_system_is_appending)(uint64_t *result, const ne_core_stream *stream);

/* A stream's `seek`, which also serves a standard stream that is a file. Any other gives ESPIPE. */
NE_CORE_API uint64_t (*ne_system_seek_stream)(uint64_t *result, ne_core_stream *stream,
                                              ne_core_stream_seek_origin origin, int64_t position);

/* ne_filesystem_set_time for an open file, which need not have a name any more. */
NE_CORE_API void (*ne_system_set_stream_time)(uint64_t *result, ne_core_stream *stream, ne_filesystem_time_type type,
                                              uint64_t nanoseconds);

/* Bits, numbered as poll() numbers them. `hung_up` means that nothing more will be written. */
typedef enum ne_system_input_state {
  ne_system_input_state_waiting = 0,
  ne_system_input_state_readable = 1,
  ne_system_input_state_hung_up = 16
} ne_system_input_state;

/* Waits until a read would not, or for about this long. It may give up early. */
NE_CORE_API ne_system_input_state (*ne_system_wait_for_input)(uint64_t *result, ne_core_stream *stream,
                                                              uint64_t nanoseconds);

/* ---- Advisory locks, which other programs on the machine see ---- */

typedef enum ne_system_lock_family {
  /* POSIX's, which belong to the process: closing any stream of the file releases them. */
  ne_system_lock_family_process,
  /* Linux's "open file description" locks, which belong to the stream and conflict with the first family too. */
  ne_system_lock_family_stream,
  /* flock()'s, which belong to the stream, cover the whole file, and cannot be tested. */
  ne_system_lock_family_whole_file,
  ne_system_lock_family_max
} ne_system_lock_family;

typedef enum ne_system_lock_action {
  /* Overwrites the lock with one that is in its way, or else sets its type to `none`. */
  ne_system_lock_action_test,
  /* Fails with EAGAIN if another is in the way. */
  ne_system_lock_action_try,
  ne_system_lock_action_wait,
  ne_system_lock_action_max
} ne_system_lock_action;

typedef enum ne_system_lock_type {
  ne_system_lock_type_shared,
  ne_system_lock_type_exclusive,
  ne_system_lock_type_none,
  ne_system_lock_type_max
} ne_system_lock_type;

typedef struct ne_system_lock {
  ne_system_lock_family family;
  ne_system_lock_action action;
  ne_system_lock_type type;
  /* After a test, the system's number for the process that is in the way, or -1. */
  int32_t holder;
  /* A size of 0 reaches past the end of the file, however it grows. */
  uint64_t start, size;
} ne_system_lock;

/* NOT_SUPPORTED if a Wasm host has no locks. */
NE_CORE_API void (*ne_system_lock_stream)(uint64_t *result, ne_core_stream *stream, ne_system_lock *lock);

#endif
