/* Refills a FILE with one read, where musl's own would need readv() to be a single call. */
#include <string.h>

#include "stdio_impl.h"

static FILE *volatile no_stream;
weak_alias(no_stream, __stdout_used);

size_t __stdio_read(FILE *file, unsigned char *out, size_t size) {
  /* As in glibc, a prompt appears before the program waits for its answer. */
  FILE *output = __stdout_used;
  if (file->fd == 0 && output && output->lbf == '\n' && output->wpos != output->wbase) {
    FLOCK(output);
    if (output->wend) output->write(output, 0, 0);
    FUNLOCK(output);
  }

  int is_direct = size >= file->buf_size;
  long count = __syscall_ret(__do_read(file->fd, is_direct ? out : file->buf, is_direct ? size : file->buf_size));
  if (count <= 0) {
    file->flags |= count ? F_ERR : F_EOF;
    return 0;
  }
  if (is_direct) return count;
  if (size > (size_t)count) size = count;
  memcpy(out, file->buf, size);
  file->rpos = file->buf + size;
  file->rend = file->buf + count;
  return size;
}
