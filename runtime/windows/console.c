/* The console speaks UTF-16, whatever its code page. To the program it is a terminal that speaks UTF-8. */
#include "windows/files.h"

KERNEL32(Bool, GetConsoleMode, Handle console, uint32_t *mode);
KERNEL32(Bool, SetConsoleMode, Handle console, uint32_t mode);
KERNEL32(Bool, WriteConsoleW, Handle console, const Wide *text, uint32_t count, uint32_t *moved, void *reserved);
KERNEL32(Bool, ReadConsoleW, Handle console, Wide *text, uint32_t count, uint32_t *moved, void *control);

enum { PORTION = 1024, CONTROL_Z = 26, REPLACEMENT = 0xfffd };

_Static_assert(3 * (PORTION + 1) < CONSOLE_CAPACITY, "");

/* Lines end in a line feed alone, and one that starts with Ctrl-Z is the end of the input. */
int64_t __ne_read_console(Handle console, char *buffer) {
  static bool is_within_line;
  Wide typed[PORTION + 1];
  uint32_t count = 0, more = 0, kept = 0;
  SetLastError(0);
  Bool succeeded = ReadConsoleW(console, typed, PORTION, &count, NULL);
  /* Ctrl-C ends the read as a success, with the error that means EINTR. */
  if (!count) return outcome_of(succeeded && GetLastError() != ERROR_OPERATION_ABORTED);
  if (*typed == CONTROL_Z && !is_within_line) return 0;
  if (is_high_surrogate(typed[count - 1])) ReadConsoleW(console, typed + count, 1, &more, NULL);
  for (uint32_t i = 0; i < count + more; i++) {
    if (typed[i] != '\r') typed[kept++] = typed[i];
  }
  is_within_line = !kept || typed[kept - 1] != '\n';
  return __ne_narrow(buffer, typed, kept) - buffer ?: -EINTR;
}

/* A character may be split between two writes. */
static struct Output {
  Lock lock;
  bool is_set_up;
  uint8_t count;
  char started[4];
} outputs[2];

static Wide *add_byte(struct Output *output, Wide *to, char byte) {
  output->started[output->count++] = byte;
  int32_t taken = __ne_widen_character(&to, output->started, output->count);
  if (taken == CUT_SHORT) return to;
  bool is_innocent = output->count > 1 && (byte & 0xc0) != 0x80;
  output->count = 0;
  if (taken != NOT_UTF8) return to;
  *to++ = REPLACEMENT;
  return is_innocent ? add_byte(output, to, byte) : to;
}

int64_t __ne_write_console(int32_t file, const char *buffer, uint64_t size) {
  enum { PROCESSED_OUTPUT = 1, ESCAPE_SEQUENCES = 4 };
  struct Output *output = &outputs[file == STANDARD_ERROR];
  Handle console = handle_of(file);
  if (size > PORTION) size = PORTION;
  Wide text[PORTION + 2], *end = text;
  uint32_t mode, moved;
  __ne_hold(&output->lock);
  if (!output->is_set_up && GetConsoleMode(console, &mode)) {
    SetConsoleMode(console, mode | PROCESSED_OUTPUT | ESCAPE_SEQUENCES);
  }
  output->is_set_up = true;
  for (uint64_t i = 0; i < size; i++) end = add_byte(output, end, buffer[i]);
  int32_t outcome = outcome_of(end == text || WriteConsoleW(console, text, (uint32_t)(end - text), &moved, NULL));
  __ne_let_go(&output->lock);
  return outcome < 0 ? outcome : (int64_t)size;
}
