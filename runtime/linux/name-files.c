/* The files of name lookup. They are read before the sandbox closes, so that it needs no opening for them: root could
 * change the mode or the time of any file that it can open. */
#include "linux/sandbox.h"
#include "linux/syscall.h"
#include "platform-sockets.h"

static const char *const PATHS[ne_socket_name_file_max] = {"/etc/hosts", "/etc/resolv.conf", "/etc/services"};

static struct {
  char *text;
  int64_t size;
} kept[ne_socket_name_file_max];

void __ne_keep_name_files(void) {
  for (uint32_t which = 0; which < ne_socket_name_file_max; which++) {
    int32_t file = (int32_t)SYSCALL(SYS_openat, AT_FDCWD, PATHS[which], O_RDONLY | O_NONBLOCK);
    if (file < 0) continue;
    int64_t size = __ne_os_seek(file, 0, ne_core_stream_seek_origin_end);
    kept[which].text = size > 0 ? __ne_os_map((uint64_t)size) : NULL;
    if (kept[which].text) kept[which].size = __ne_os_read(file, kept[which].text, (uint64_t)size, 0);
    __ne_os_close(file);
  }
}

int64_t __ne_os_name_file(ne_socket_name_file file, const char **text) {
  *text = kept[file].text ?: "";
  return kept[file].size;
}
