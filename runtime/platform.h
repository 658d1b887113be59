/* What portable/ needs from an operating system. linux/, wasi/ and windows/ each define all of it.
 *
 * The two sides are compiled for different ABIs, so only scalars and pointers cross. A failure is a negated Linux errno
 * value on every target. Paths are absolute and canonical, and have already been checked against the permissions. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error-numbers.h"
#include "ne_system/ne_system.h"

/* With the terminator. */
#define PATH_CAPACITY 4096

/* Memory comes and goes in multiples of this: Wasm's page, and the largest that arm64 Linux uses. */
#define GRANULE ((uint64_t)65536)

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

/* Linux and WASI number these alike. */
enum { CLOCK_SYSTEM, CLOCK_MONOTONIC, CLOCK_CPU, CLOCK_THREAD_CPU };

/* OPEN_CHANGEABLE: the file's times and mode may be set through the descriptor. */
enum { OPEN_READ = 1, OPEN_WRITE = 2, OPEN_APPEND = 4, OPEN_CREATE = 8, OPEN_EXCLUSIVE = 16, OPEN_CHANGEABLE = 32 };

_Noreturn void __ne_os_exit(int32_t code);
int32_t __ne_os_clock(int32_t clock, uint64_t *nanoseconds);
int32_t __ne_os_sleep(uint64_t nanoseconds);
/* Natively, the sandbox allows each only to a program that links it. The first returns whether it was being ignored. */
int32_t __ne_os_catch_signal(int32_t signal, ne_system_interrupt callback);
int32_t __ne_os_interrupt_after(uint64_t nanoseconds, ne_system_interrupt callback);
/* May fill less than was asked for, and returns how much. */
int64_t __ne_os_random(void *buffer, uint64_t size);

/* A thread has its own copy of the thread-local variables, at a fixed distance from the first thread's. The code that
 * passes/threads/reach-thread-locals.ts makes finds that offset where the platform keeps it, which holds 0 at first. */
typedef struct {
  int64_t offset;
  /* The platform makes the stack, of about this size, and says where it is before the thread runs. */
  uint64_t stack_size;
  uint8_t *stack;
  /* For the platform's own use. */
  uint64_t handle;
} OsThread;

/* These seven are in one file, which only a program that can start a thread links. Natively that opens the sandbox to
 * them. The new thread calls __ne_run_thread, and may be over and reaped before the first of these returns. */
int32_t __ne_os_start_thread(OsThread *thread);
_Noreturn void __ne_os_exit_thread(void);
/* Waits until a thread that is exiting has left its stack, and frees that. */
void __ne_os_reap_thread(OsThread *thread);
/* Null is the first thread. */
int32_t __ne_os_interrupt_thread(OsThread *thread, ne_system_interrupt callback);
/* Sleeps if the word holds `expected`. It gives -ETIMEDOUT once patience has run out, and may wake for no reason. */
int32_t __ne_os_wait(const volatile uint32_t *word, uint32_t expected, int64_t patience);
int32_t __ne_os_wake(const volatile uint32_t *word, int32_t count);
void __ne_os_yield(void);

int32_t __ne_os_count_cpus(void);

/* Zeroed memory, placed right after the previous call's if that is possible; null when there is no more. */
void *__ne_os_grow_heap(uint64_t size);
/* Gives the pages back but keeps the addresses, which then read as zeros. Returns whether it did. */
int32_t __ne_os_release(void *memory, uint64_t size);
/* A zeroed region apart from the heap, or null, which is all that Wasm ever answers. */
void *__ne_os_map(uint64_t size);
void *__ne_os_remap(void *memory, uint64_t size, uint64_t new_size);
void __ne_os_unmap(void *memory, uint64_t size);

/* One attempt each, at `offset` or else at the file's own position. They return the bytes moved. */
#define AT_POSITION (-1)
int64_t __ne_os_read(int32_t file, void *buffer, uint64_t size, int64_t offset);
int64_t __ne_os_write(int32_t file, const void *buffer, uint64_t size, int64_t offset);
/* Whether a transfer would return at once, as poll()'s bits. It waits for that, but may give up early. With no
 * patience at all it may also say yes of a transfer that will fail with EAGAIN. */
#define FOR_EVER (-1)
int32_t __ne_os_ready(int32_t file, int32_t writing, int64_t patience);
int64_t __ne_os_seek(int32_t file, int64_t position, ne_core_stream_seek_origin origin);
int32_t __ne_os_file_status(int32_t file, ne_system_status *status);
int32_t __ne_os_truncate(int32_t file, uint64_t size);
int32_t __ne_os_sync(int32_t file);
int32_t __ne_os_is_terminal(int32_t file);
int32_t __ne_os_is_appending(int32_t file);
int32_t __ne_os_set_file_time(int32_t file, ne_filesystem_time_type type, uint64_t nanoseconds);
int32_t __ne_os_close(int32_t file);

int32_t __ne_os_open(const char *path, int32_t flags, uint32_t mode);
int32_t __ne_os_status(const char *path, int32_t follow, ne_system_status *status);
int32_t __ne_os_birth_time(const char *path, uint64_t *nanoseconds);
int32_t __ne_os_set_time(const char *path, ne_filesystem_time_type type, uint64_t nanoseconds);
/* Writes a terminated string of at most PATH_CAPACITY bytes, and returns its length. */
int32_t __ne_os_read_link(const char *path, char *target);
/* Stops at the first visit that fails. */
typedef int32_t (*NameVisitor)(void *context, const char *name, uint64_t length);
int32_t __ne_os_list(const char *path, NameVisitor visit, void *context);
int32_t __ne_os_make_directory(const char *path, uint32_t mode);
int32_t __ne_os_remove(const char *path, int32_t is_directory);
int32_t __ne_os_rename(const char *from, const char *to);
int32_t __ne_os_symlink(const char *target, const char *path);
int32_t __ne_os_link(const char *existing, const char *path);

/* A Wasm host may lack these (ENOSYS). Natively, the sandbox allows each group only to a program that links it. */
int32_t __ne_os_set_mode(const char *path, uint32_t mode);
int32_t __ne_os_set_file_mode(int32_t file, uint32_t mode);

int32_t __ne_os_set_creation_mask(uint32_t mask);

int32_t __ne_os_lock(int32_t file, ne_system_lock *lock);

int32_t __ne_os_space(const char *path, ne_system_space *space);

/* Writes an absolute path of at most PATH_CAPACITY bytes. */
int32_t __ne_os_working_directory(char *path);
/* Writes at most USER_TAG_CAPACITY bytes that tell this user's folders from others' in a shared place. */
#define USER_TAG_CAPACITY 24
void __ne_os_user_tag(char *tag);
/* Whether this is a real folder, not a link, that no other user controls. */
int32_t __ne_os_is_own_directory(const char *path);
/* Where folders may go when the usual places are out of reach, or null. */
const char *__ne_os_spare_directory(void);

/* Only Windows has these three, so portable/ refers to them weakly. */
/* Turns the system's own spelling of a path into ours, within its PATH_CAPACITY bytes. */
int32_t __ne_os_respell(char *path);
/* Where one entry has several names, as in another case, this gives an existing path's last name its true form. */
void __ne_os_true_name(char *path);
/* Fills a zeroed buffer with what /etc/localtime would hold, and returns the size. */
#define LOCAL_ZONE_CAPACITY 16384
int64_t __ne_os_local_zone(uint8_t *bytes);
