/* What libc needs to look names up. Windows has two of the three files, and tells its name servers when asked. */
#include "platform-sockets.h"
#include "text.h"
#include "windows/files.h"

typedef struct {
  char host[132], domain[132];
  void *current;
  struct Server {
    struct Server *next;
    char address[16];
  } first;
  char room[4096];
} Settings;

KERNEL32(uint32_t, GetSystemDirectoryW, Wide *path, uint32_t capacity);
IMPORT("iphlpapi", uint32_t, GetNetworkParams, Settings *settings, uint32_t *size);

/* Windows knows this name by itself, so its file lacks it. */
#define LOCALHOST "\n127.0.0.1 localhost\n::1 localhost\n"

/* Returns the file and then `more`, or null. */
static char *read_system_file(const char *name, const char *more) {
  Wide wide[PATH_CAPACITY];
  char path[PATH_CAPACITY];
  bool has_path = __ne_narrow_path(path, wide, GetSystemDirectoryW(wide, PATH_CAPACITY)) && text_append(path, name);
  int32_t file = has_path ? __ne_os_open(path, OPEN_READ, 0) : -ENOENT;
  ne_system_status status = {0};
  if (file >= 0) __ne_os_file_status(file, &status);
  char *text = __ne_os_map(status.size + text_length(more) + 1);
  int64_t size = text && file >= 0 ? __ne_os_read(file, text, status.size, 0) : 0;
  if (file >= 0) __ne_os_close(file);
  if (text) text_copy(text + (size < 0 ? 0 : size), more);
  return text ? (char *)text_after(text, "\xef\xbb\xbf") ?: text : NULL;
}

static char *describe_resolver(void) {
  Settings settings;
  char *text = __ne_os_map(GRANULE), *end = text;
  if (!text || GetNetworkParams(&settings, &(uint32_t){sizeof settings})) return text;
  for (const struct Server *server = &settings.first; server && *server->address; server = server->next) {
    end = text_copy(text_copy(text_copy(end, "nameserver "), server->address), "\n");
  }
  if (*settings.domain) text_copy(text_copy(text_copy(end, "search "), settings.domain), "\n");
  return text;
}

int64_t __ne_os_name_file(ne_socket_name_file file, const char **text) {
  static const char *volatile texts[ne_socket_name_file_max];
  if (!texts[file]) {
    texts[file] = file == ne_socket_name_file_resolver ? describe_resolver()
                  : file == ne_socket_name_file_hosts  ? read_system_file("/drivers/etc/hosts", LOCALHOST)
                                                       : read_system_file("/drivers/etc/services", "");
  }
  return (*text = texts[file]) ? (int64_t)text_length(*text) : -ENOMEM;
}
