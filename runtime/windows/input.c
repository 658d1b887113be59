/* Standard input that is no file. Windows cannot wait for that without reading it. A pipe can at least be looked into.
 * Anything else, such as the console, is read ahead on a thread, once the program has asked to wait. */
#include "windows/files.h"

KERNEL32(Bool, PeekNamedPipe, Handle pipe, void *buffer, uint32_t size, uint32_t *read, uint32_t *waiting,
         uint32_t *left);
KERNEL32(Handle, CreateEventW, void *security, Bool stays_set, Bool is_set, const Wide *name);
KERNEL32(Bool, SetEvent, Handle event);
KERNEL32(Bool, ResetEvent, Handle event);

enum { POLLIN = 1, POLLHUP = 16 };

static struct {
  Lock lock;
  Handle wanted, done;
  volatile enum { EMPTY, FILLING, FULL } state;
  /* Once it is full: how many bytes are left, 0 for the end, or an error. */
  int64_t outcome;
  char *next, bytes[CONSOLE_CAPACITY];
} input;

/* Returns the count, which is 0 at the end. */
static int64_t read_now(void *buffer, uint32_t size) {
  Handle handle = handle_of(STANDARD_INPUT);
  if (__ne_kind_of(STANDARD_INPUT) == KIND_CONSOLE) return __ne_read_console(handle, buffer);
  uint32_t moved;
  if (!ReadFile(handle, buffer, size, &moved, NULL)) {
    return outcome_of(GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF);
  }
  /* A pipe that can be looked into ends with an error. Its writer has only written nothing. */
  return !moved && PeekNamedPipe(handle, NULL, 0, NULL, NULL, NULL) ? -EINTR : (int64_t)moved;
}

static void fill(void) {
  do input.outcome = read_now(input.next = input.bytes, sizeof input.bytes);
  while (input.outcome == -EINTR);
  __atomic_store_n(&input.state, FULL, __ATOMIC_RELEASE);
}

static WINAPI uint32_t read_ahead(void *unused) {
  while (WaitForSingleObjectEx(input.wanted, INFINITE, false) == 0) fill(), SetEvent(input.done);
  return 0;
}

static int32_t wait_for_reader(uint64_t patience) {
  __ne_hold(&input.lock);
  if (!input.wanted) {
    input.wanted = CreateEventW(NULL, false, false, NULL), input.done = CreateEventW(NULL, true, false, NULL);
    if (!CreateThread(NULL, 0, read_ahead, NULL, 0, NULL)) input.wanted = 0;
  }
  if (input.wanted && input.state == EMPTY) input.state = FILLING, ResetEvent(input.done), SetEvent(input.wanted);
  __ne_let_go(&input.lock);
  /* Even with no patience, what is there already must be found. */
  if (input.state == FILLING) {
    WaitForSingleObjectEx(input.done, patience < SECOND ? (uint32_t)(patience / MILLISECOND) + 1 : 1000, true);
  }
  handle_signals();
  if (input.state == FILLING) return 0;
  return input.state == FULL && !input.outcome && __ne_kind_of(STANDARD_INPUT) != KIND_CONSOLE ? POLLHUP : POLLIN;
}

int32_t __ne_wait_for_input(uint64_t patience) {
  for (uint64_t step = MILLISECOND / 16;; patience -= step) {
    uint32_t waiting;
    if (!PeekNamedPipe(handle_of(STANDARD_INPUT), NULL, 0, NULL, &waiting, NULL)) {
      return GetLastError() == ERROR_BROKEN_PIPE ? POLLHUP : wait_for_reader(patience);
    }
    if (waiting || !patience) return waiting ? POLLIN : 0;
    if (step < 8 * MILLISECOND) step *= 2;
    if (step > patience) step = patience;
    __ne_pause(step);
  }
}

int64_t __ne_read_input(char *buffer, uint32_t size) {
  /* A read that waits inside Windows cannot be interrupted. */
  if (__ne_handle_signals || input.state == FILLING) {
    while (!__ne_wait_for_input(UINT64_MAX)) {}
  }
  __ne_hold(&input.lock);
  if (input.state == EMPTY && __ne_kind_of(STANDARD_INPUT) == KIND_CONSOLE) fill();
  int64_t moved = input.state == EMPTY ? read_now(buffer, size) : input.state == FILLING ? -EINTR : input.outcome;
  if (input.state == FULL && moved != -EINTR) {
    if (moved > size) moved = size;
    if (moved > 0) __builtin_memcpy(buffer, input.next, (uint64_t)moved), input.next += moved;
    if (!(input.outcome -= moved)) input.state = EMPTY;
  }
  __ne_let_go(&input.lock);
  return moved;
}
