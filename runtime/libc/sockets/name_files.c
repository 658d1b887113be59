/* musl's resolver opens its three files by these two calls, which nothing else uses. It reads the runtime's copies. */
#include "socket.h"

#include <netdb.h>
#include <string.h>

#include "stdio_impl.h"

static size_t read_nothing(FILE *stream, unsigned char *buffer, size_t size) {
  stream->flags |= F_EOF;
  return 0;
}

FILE *__fopen_rb_ca(const char *path, FILE *stream, unsigned char *buffer, size_t room) {
  ne_socket_name_file which = !strcmp(path, "/etc/hosts")      ? ne_socket_name_file_hosts
                              : !strcmp(path, "/etc/services") ? ne_socket_name_file_services
                                                               : ne_socket_name_file_resolver;
  uint64_t result, size;
  unsigned char *text = (unsigned char *)ne_socket_get_name_file(&result, which, &size);
  if (__syscall_ret(outcome(result, 0))) return 0;
  *stream = (FILE){F_NOWR | F_PERM, .rpos = text, .rend = text + size, .read = read_nothing, .buf = buffer, .lock = -1};
  return stream;
}

int __fclose_ca(FILE *stream) { return 0; }

/* Every lookup reads the settings afresh. */
weak int __res_init(void) { return 0; }
