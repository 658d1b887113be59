/* A file of its own, since linking it is what has a native program read these files as it starts. */
#include "portable/sockets/socket.h"

static const char *get_name_file(uint64_t *result, ne_socket_name_file file, uint64_t *size_out) {
  if (!__ne_may_use_network(result) || !require(result, file < ne_socket_name_file_max && size_out)) return NULL;
  const char *text;
  int64_t size = __ne_os_name_file(file, &text);
  if (!__ne_report_socket(result, size)) return NULL;
  *size_out = (uint64_t)size;
  return text;
}
ENTRY(ne_socket_get_name_file, get_name_file);
