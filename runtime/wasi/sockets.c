/* WASI preview 1 cannot open a socket. */
#include "platform-sockets.h"

#define ABSENT(type, name, ...) \
  type __ne_os_##name(__VA_ARGS__) { return -ENOSYS; }

int32_t __ne_os_has_sockets(void) { return false; }
ABSENT(int32_t, open_socket, ne_socket_family family, ne_socket_protocol protocol)
ABSENT(int32_t, bind, int32_t socket, const ne_socket_address *address)
ABSENT(int32_t, listen, int32_t socket, int32_t backlog)
ABSENT(int32_t, accept, int32_t socket, ne_socket_address *peer)
ABSENT(int32_t, connect, int32_t socket, const ne_socket_address *address)
ABSENT(int32_t, shut_down, int32_t socket, ne_socket_direction direction)
ABSENT(int32_t, socket_address, int32_t socket, int32_t of_peer, ne_socket_address *address)
ABSENT(int64_t, send, int32_t socket, const void *buffer, uint64_t size, ne_socket_flags flags,
       const ne_socket_address *to)
ABSENT(int64_t, receive, int32_t socket, void *buffer, uint64_t size, ne_socket_flags flags, ne_socket_address *from)
ABSENT(int32_t, watch, Watch *watches, uint32_t count, int64_t patience)
ABSENT(int32_t, get_option, int32_t socket, ne_socket_option option, int32_t *value)
ABSENT(int32_t, set_option, int32_t socket, ne_socket_option option, int32_t value)
ABSENT(int32_t, set_membership, int32_t socket, const ne_socket_address *group, const ne_socket_address *local,
       int32_t is_member)
ABSENT(int64_t, name_file, ne_socket_name_file file, const char **text)
