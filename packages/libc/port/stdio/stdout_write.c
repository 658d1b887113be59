/* Standard output starts line buffered, and learns at its first write whether it is a terminal. musl would send that
 * first line regardless; keeping it back, as glibc does, gives the same order beside standard error. */
#include <string.h>
#include <sys/ioctl.h>

#include "stdio_impl.h"

size_t __stdout_write(FILE *file, const unsigned char *bytes, size_t size) {
  file->write = __stdio_write;
  if (!(file->flags & F_SVB) && __do_ioctl(file->fd, TIOCGWINSZ, &(struct winsize){0})) {
    file->lbf = EOF;
    if (size && size <= (size_t)(file->wend - file->wpos)) {
      memcpy(file->wpos, bytes, size);
      file->wpos += size;
      return size;
    }
  }
  return __stdio_write(file, bytes, size);
}
