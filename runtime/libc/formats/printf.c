#define WIDE 0
#include "print.h"

static void put(FILE *file, const char *text, size_t length) { put_ascii(file, text, length); }

static long put_converted(FILE *file, const wchar_t *text, size_t most) {
  size_t length = 0;
  for (char bytes[MB_LEN_MAX]; length < most && *text; text++) {
    size_t size = wcrtomb(bytes, *text, 0);
    if (size == (size_t)-1) return -1;
    if (size > most - length) break;
    if (file) put(file, bytes, size);
    length += size;
  }
  return length;
}

weak int vfprintf(FILE *restrict file, const char *restrict format, va_list list) {
  /* A wide stream takes no bytes. Standard error does, since libc's own messages come this way. */
  if (file->mode > 0 && file->fd != 2) return -1;
  FLOCK(file);
  unsigned earlier_error = ferror(file);
  file->flags &= ~F_ERR;

  /* An unbuffered stream borrows a buffer, so that a message is one write. */
  unsigned char borrowed[256], *own = file->buf;
  bool borrows = !file->buf_size;
  if (borrows) file->buf = borrowed, file->buf_size = sizeof borrowed, file->wpos = file->wbase = file->wend = 0;
  int length = !file->wend && __towrite(file) ? -1 : print(file, format, list);
  if (borrows) {
    if (file->wend) file->write(file, 0, 0);
    if (ferror(file)) length = -1;
    file->buf = own, file->buf_size = 0, file->wpos = file->wbase = file->wend = 0;
  }
  file->flags |= earlier_error;
  FUNLOCK(file);
  return length;
}

/* The string is the FILE's buffer, so this is called only for what does not fit. */
static size_t keep_what_fits(FILE *file, const unsigned char *bytes, size_t size) {
  memcpy(file->wpos, bytes, file->wend - file->wpos);
  file->wpos = file->wend;
  return size;
}

static int print_into(char *out, size_t room, const char *format, va_list list) {
  FILE file;
  file.flags = 0, file.lbf = EOF, file.write = keep_what_fits;
  file.wpos = (unsigned char *)out;
  file.wend = file.wpos + (room < INT_MAX ? room : INT_MAX);
  int length = print(&file, format, list);
  *file.wpos = 0;
  return length;
}

weak int vsnprintf(char *restrict out, size_t size, const char *restrict format, va_list list) {
  if (!size) return print_into(&(char){0}, 0, format, list);
  *out = 0;
  return print_into(out, size - 1, format, list);
}

/* It does not clear the string first, since programs append with sprintf(text, "%s...", text). */
weak int vsprintf(char *out, const char *format, va_list list) { return print_into(out, INT_MAX, format, list); }
