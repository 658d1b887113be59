/* sendfile(), by way of a buffer. */
#include "descriptors.h"

#include <sys/sendfile.h>
#include <unistd.h>

#include "syscall.h"

enum { PORTION = 65536 };

static long send_from(int to, int from, long offset, size_t size, char *buffer) {
  for (size_t done = 0;;) {
    long read = __do_pread(from, buffer, size - done < PORTION ? size - done : PORTION, offset + done);
    long written = read > 0 ? __do_write(to, buffer, read) : read;
    if (written <= 0) return done ? (long)done : written;
    done += written;
    if (written < read || done == size) return done;
  }
}

weak ssize_t sendfile(int to, int from, off_t *offset, size_t size) {
  long start = offset ? *offset : __do_lseek(from, 0, SEEK_CUR);
  char *buffer = (char *)ne_core_allocate(0, PORTION);
  long sent = !buffer ? -ENOMEM : start < 0 && !offset ? start : send_from(to, from, start, size, buffer);
  ne_core_free(0, buffer);
  if (sent > 0 && offset) *offset += sent;
  else if (sent > 0) __do_lseek(from, sent, SEEK_CUR);
  return __syscall_ret(sent == -ESPIPE && !offset ? -EINVAL : sent);
}
#undef sendfile64
weak_alias(sendfile, sendfile64);
