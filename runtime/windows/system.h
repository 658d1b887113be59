/* What the files of this folder share. Each imports for itself the functions of Windows that only it calls. */
#pragma once

#include "platform.h"
#include "windows/import.h"

/* Only the low 32 bits of a handle count, and -1 is none. */
typedef int64_t Handle;
typedef int32_t Bool;
typedef uint16_t Wide;

enum { NO_HANDLE = -1, THIS_PROCESS = -1, THIS_THREAD = -2 };
#define INFINITE UINT32_MAX

enum { EBUSY = 16, EXDEV = 18, EMFILE = 24, EFBIG = 27, ENOSPC = 28, EMLINK = 31, ENOLCK = 37 };
enum { SIGHUP = 1, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGFPE = 8, SIGSEGV = 11, SIGPIPE = 13, SIGTERM = 15 };

enum {
  ERROR_ACCESS_DENIED = 5,
  ERROR_NO_MORE_FILES = 18,
  ERROR_SHARING_VIOLATION = 32,
  ERROR_HANDLE_EOF = 38,
  ERROR_BROKEN_PIPE = 109,
  ERROR_OPERATION_ABORTED = 995
};

#define MILLISECOND 1000000
#define SECOND 1000000000

/* Windows counts steps of 100 ns from 1601. */
#define STEPS_BEFORE_1970 116444736000000000
static inline uint64_t nanoseconds_from(int64_t steps) {
  return steps < STEPS_BEFORE_1970 ? 0 : (uint64_t)(steps - STEPS_BEFORE_1970) * 100;
}

KERNEL32(uint32_t, GetLastError, void);
KERNEL32(Bool, CloseHandle, Handle handle);
KERNEL32(Handle, CreateThread, void *security, uint64_t stack, WINAPI uint32_t (*run)(void *), void *argument,
         uint32_t flags, uint32_t *id);
enum { SIZE_IS_THE_LIMIT = 0x10000 };
KERNEL32(int32_t, ResumeThread, Handle thread);
KERNEL32(void, SetLastError, uint32_t error);
IMPORT("ntdll", void, RtlWakeAddressAll, const volatile void *word);
KERNEL32(uint32_t, WaitForSingleObjectEx, Handle handle, uint32_t milliseconds, Bool alertable);

/* Why the latest call of Windows failed, as a negated Linux error number. */
int32_t __ne_last_error(void);
static inline int32_t outcome_of(Bool succeeded) { return succeeded ? 0 : __ne_last_error(); }

/* Closes a handle and passes `outcome` on, which must have been worked out first. */
static inline int32_t closing(Handle handle, int32_t outcome) {
  CloseHandle(handle);
  return outcome;
}

static inline uint64_t monotonic_time(void) {
  uint64_t now;
  __ne_os_clock(CLOCK_MONOTONIC, &now);
  return now;
}

/* A timer that is finer than the system's tick, where there is such a thing. It is set in nanoseconds from now. */
Handle __ne_create_timer(void);
void __ne_set_timer(Handle timer, uint64_t nanoseconds);

/* Sleeps for about this long, or until a signal has been handled. */
void __ne_pause(uint64_t nanoseconds);

/* What signals.c needs to know of one of the program's threads. */
typedef struct {
  /* Where it was when it was diverted to a handler, until it has taken note of that. */
  volatile uint64_t interrupted_at;
  Handle handle;
  const volatile uint32_t *volatile waits_on;
  /* While it holds a lock, a handler must wait, since that could want the lock or leave by longjmp. */
  volatile uint32_t locks_held;
  /* It has filled in its slots. */
  volatile bool may_be_diverted;
  /* A bit for each signal. */
  uint32_t pending;
} Thread;

/* Signals from outside go to this one. */
extern Thread __ne_first_thread;
extern uint32_t __ne_first_thread_id;

/* Each thread's own 64 words, which TlsAlloc hands out. Translated code reads OsThread.offset from the last. */
#define SLOTS ((volatile uint64_t __seg_gs *)0x1480)
enum { THREAD_SLOT = 62, OFFSET_SLOT };

/* Null on a thread that only serves the runtime. */
static inline Thread *this_thread(void) { return (Thread *)SLOTS[THREAD_SLOT]; }

/* Runs the handlers of this thread's signals. Null in a program that catches none. */
extern void (*__ne_handle_signals)(void);
extern ne_system_interrupt __ne_on_broken_pipe;

/* For after each wait. */
static inline void handle_signals(void) {
  if (__ne_handle_signals && this_thread()) __ne_handle_signals();
}

void __ne_send_from_program(Thread *thread, ne_system_interrupt callback);

/* Makes an overflow of this thread's stack leave room for handling it. Returns the stack's top. */
uint8_t *__ne_prepare_stack(void);

/* Zero is a lock that nobody holds. */
typedef struct {
  void *state;
} Lock;
void __ne_hold(Lock *lock);
void __ne_let_go(Lock *lock);

/* Held while one thread has stopped another. Otherwise two could stop each other, or the stopped one could be ending the
 * program, and so the only thread that would let it go on. */
extern Lock __ne_stopping;
