/* Empties a FILE's buffer at the moments that glibc would, so that standard output and standard error interleave as
 * they do natively. A size of 0 asks for a flush. */
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>

#include "stdio_impl.h"

static size_t keep(FILE *file, const unsigned char *bytes, size_t size) {
  size_t room = file->wend - file->wpos;
  if (size > room) size = room;
  if (size) memcpy(file->wpos, bytes, size);
  file->wpos += size;
  return size;
}

static bool send(FILE *file, const unsigned char *bytes, size_t size) {
  for (long sent; size; bytes += sent, size -= sent) {
    if ((sent = __syscall_ret(__do_write(file->fd, bytes, size))) > 0) continue;
    file->wpos = file->wbase = file->wend = 0;
    file->flags |= F_ERR;
    return false;
  }
  return true;
}

size_t __stdio_write(FILE *file, const unsigned char *bytes, size_t size) {
  size_t done = keep(file, bytes, size);
  if (!send(file, file->wbase, file->wpos - file->wbase)) return 0;
  file->wpos = file->wbase = file->buf;
  file->wend = file->buf + file->buf_size;

  size_t tail = file->lbf == EOF && file->buf_size ? (size - done) % file->buf_size : 0;
  if (!send(file, bytes + done, size - done - tail)) return done;
  keep(file, bytes + size - tail, tail);
  return size;
}

/* Standard output starts line buffered, and learns at its first write whether it is a terminal. */
size_t __stdout_write(FILE *file, const unsigned char *bytes, size_t size) {
  file->write = __stdio_write;
  if (!(file->flags & F_SVB) && __do_window_size(file->fd, &(struct winsize){0})) {
    file->lbf = EOF;
    if (size && size <= (size_t)(file->wend - file->wpos)) return keep(file, bytes, size);
  }
  return __stdio_write(file, bytes, size);
}
