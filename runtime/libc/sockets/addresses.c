/* Between struct sockaddr and ne_socket_address. A caller's may lie anywhere, so it is only copied. */
#include "socket.h"

#include <stddef.h>
#include <string.h>

union address {
  sa_family_t family;
  struct sockaddr_in ipv4;
  struct sockaddr_in6 ipv6;
};

long __read_address(const struct sockaddr *from, socklen_t size, ne_socket_address *out) {
  union address given = {.ipv6 = {0}};
  if (size < sizeof given.family || size > sizeof(struct sockaddr_storage)) return -EINVAL;
  if (!from) return -EFAULT;
  memcpy(&given, from, size < sizeof given ? size : sizeof given);
  *out = (ne_socket_address){.port = ntohs(given.ipv4.sin_port)};
  if (given.family == AF_INET6) {
    out->family = ne_socket_family_ipv6, out->scope = given.ipv6.sin6_scope_id;
    memcpy(out->bytes, &given.ipv6.sin6_addr, sizeof given.ipv6.sin6_addr);
    return size < offsetof(struct sockaddr_in6, sin6_scope_id) ? -EINVAL : 0;
  }
  memcpy(out->bytes, &given.ipv4.sin_addr, sizeof given.ipv4.sin_addr);
  if (given.family != AF_INET) return given.family == AF_UNSPEC ? 0 : -EAFNOSUPPORT;
  out->family = ne_socket_family_ipv4;
  return size < sizeof given.ipv4 ? -EINVAL : 0;
}

void __write_address(const ne_socket_address *from, struct sockaddr *to, socklen_t *size) {
  if (!to || !size) return;
  union address made = {.ipv6 = {AF_INET6, htons(from->port)}};
  socklen_t needed = 0;
  if (from->family == ne_socket_family_ipv6) {
    memcpy(&made.ipv6.sin6_addr, from->bytes, sizeof made.ipv6.sin6_addr);
    made.ipv6.sin6_scope_id = from->scope, needed = sizeof made.ipv6;
  } else if (from->family == ne_socket_family_ipv4) {
    memcpy(&made.ipv4.sin_addr, from->bytes, sizeof made.ipv4.sin_addr);
    made.family = AF_INET, needed = sizeof made.ipv4;
  }
  memcpy(to, &made, *size < needed ? *size : needed);
  *size = needed;
}

static long get_address(int fd, bool of_peer, struct sockaddr *to, socklen_t *size) {
  OPEN_SOCKET(file, fd);
  uint64_t result;
  ne_socket_address address;
  ne_socket_get_address(&result, &file->stream, of_peer, &address);
  if (result == NE_CORE_RESULT_SUCCESS) __write_address(&address, to, size);
  return outcome(result, 0);
}

weak int getsockname(int fd, struct sockaddr *restrict to, socklen_t *restrict size) {
  return __syscall_ret(get_address(fd, false, to, size));
}

weak int getpeername(int fd, struct sockaddr *restrict to, socklen_t *restrict size) {
  return __syscall_ret(get_address(fd, true, to, size));
}
