#define WIDE 1
#include "print.h"

/* Wide characters go to a stream, or else into a string. */
struct destination {
  FILE *stream;
  wchar_t *next, *end;
};

static void put(FILE *file, const wchar_t *text, size_t length) {
  struct destination *to = file->cookie;
  for (; length && !ferror(file); length--, text++) {
    if (to->stream && fputwc(*text, to->stream) == WEOF) file->flags |= F_ERR;
    if (to->next != to->end) *to->next++ = *text;
  }
}

static long put_converted(FILE *file, const char *text, size_t most) {
  size_t length = 0;
  for (mbstate_t state = {0}; length < most && *text; length++) {
    wchar_t wide;
    size_t size = mbrtowc(&wide, text, MB_LEN_MAX, &state);
    if (size >= (size_t)-2) return fail(EILSEQ);
    if (file) put(file, &wide, 1);
    text += size;
  }
  return length;
}

static size_t widen(FILE *file, const unsigned char *bytes, size_t size) {
  for (size_t i = 0; i < size; i++) put(file, &(wchar_t){bytes[i]}, 1);
  return size;
}

static int print_to(struct destination *to, const wchar_t *format, va_list list) {
  /* With no room in its buffer, it hands every byte to widen(). */
  unsigned char none[1];
  FILE ascii = {.write = widen, .cookie = to, .lbf = EOF, .wpos = none, .wend = none};
  return print(&ascii, format, list);
}

weak int vfwprintf(FILE *restrict stream, const wchar_t *restrict format, va_list list) {
  FLOCK(stream);
  int length = fwide(stream, 1) > 0 ? print_to(&(struct destination){stream}, format, list) : -1;
  FUNLOCK(stream);
  return length;
}

weak int vswprintf(wchar_t *restrict out, size_t size, const wchar_t *restrict format, va_list list) {
  if (!size) return -1;
  struct destination to = {0, out, out + (size < INT_MAX ? size : INT_MAX) - 1};
  int length = print_to(&to, format, list);
  *to.next = 0;
  return length >= size ? -1 : length;
}
