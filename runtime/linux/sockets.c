/* TCP and UDP. */
#include "linux/socket.h"

enum { MSG_OOB = 1, MSG_PEEK = 2, MSG_TRUNC = 0x20, MSG_NOSIGNAL = 0x4000 };

/* struct sockaddr_in6, with room for sockaddr_in's address where that has it. */
typedef struct {
  uint16_t family, port;
  uint8_t ipv4[4], ipv6[16];
  uint32_t scope;
} Address;

static Address to_kernel(const ne_socket_address *from) {
  bool is_ipv6 = from->family == ne_socket_family_ipv6;
  Address to = {is_ipv6 ? AF_INET6 : from->family ? AF_INET : 0, __builtin_bswap16(from->port), .scope = from->scope};
  if (is_ipv6) __builtin_memcpy(to.ipv6, from->bytes, sizeof to.ipv6);
  else __builtin_memcpy(to.ipv4, from->bytes, sizeof to.ipv4);
  return to;
}

static ne_socket_address from_kernel(const Address *from) {
  ne_socket_address to = {.port = __builtin_bswap16(from->port)};
  if (from->family == AF_INET6) {
    to.family = ne_socket_family_ipv6, to.scope = from->scope;
    __builtin_memcpy(to.bytes, from->ipv6, sizeof from->ipv6);
  } else if (from->family == AF_INET) {
    to.family = ne_socket_family_ipv4;
    __builtin_memcpy(to.bytes, from->ipv4, sizeof from->ipv4);
  }
  return to;
}

static int32_t give_address(int32_t call, int32_t socket, const ne_socket_address *address) {
  Address given = to_kernel(address);
  return (int32_t)SYSCALL(call, socket, &given, sizeof given);
}

/* Only accept4 reads the flags. */
static int32_t take_address(int32_t call, int32_t socket, ne_socket_address *address) {
  Address taken = {0};
  int32_t outcome = (int32_t)SYSCALL(call, socket, &taken, &(uint32_t){sizeof taken}, O_NONBLOCK);
  if (outcome >= 0) *address = from_kernel(&taken);
  return outcome;
}

int32_t __ne_os_has_sockets(void) { return true; }

int32_t __ne_os_open_socket(ne_socket_family family, ne_socket_protocol protocol) {
  return (int32_t)SYSCALL(SYS_socket, family == ne_socket_family_ipv6 ? AF_INET6 : AF_INET,
                          (protocol == ne_socket_protocol_udp ? SOCK_DGRAM : SOCK_STREAM) | O_NONBLOCK);
}

int32_t __ne_os_bind(int32_t socket, const ne_socket_address *address) {
  return give_address(SYS_bind, socket, address);
}

int32_t __ne_os_listen(int32_t socket, int32_t backlog) { return (int32_t)SYSCALL(SYS_listen, socket, backlog); }

int32_t __ne_os_accept(int32_t socket, ne_socket_address *peer) { return take_address(SYS_accept4, socket, peer); }

int32_t __ne_os_connect(int32_t socket, const ne_socket_address *address) {
  return give_address(SYS_connect, socket, address);
}

int32_t __ne_os_shut_down(int32_t socket, ne_socket_direction direction) {
  return (int32_t)SYSCALL(SYS_shutdown, socket, direction);
}

int32_t __ne_os_socket_address(int32_t socket, int32_t of_peer, ne_socket_address *address) {
  return take_address(of_peer ? SYS_getpeername : SYS_getsockname, socket, address);
}

static int32_t message_flags(ne_socket_flags flags) {
  return (flags & ne_socket_flags_urgent ? MSG_OOB : 0) | (flags & ne_socket_flags_peek ? MSG_PEEK : 0) |
         (flags & ne_socket_flags_whole_size ? MSG_TRUNC : 0);
}

int64_t __ne_os_send(int32_t socket, const void *buffer, uint64_t size, ne_socket_flags flags,
                     const ne_socket_address *to) {
  Address given = to ? to_kernel(to) : (Address){0};
  return SYSCALL(SYS_sendto, socket, buffer, size, message_flags(flags) | MSG_NOSIGNAL, to ? &given : NULL,
                 to ? sizeof given : 0);
}

int64_t __ne_os_receive(int32_t socket, void *buffer, uint64_t size, ne_socket_flags flags, ne_socket_address *from) {
  Address taken = {0};
  uint32_t room = sizeof taken;
  int64_t outcome = SYSCALL(SYS_recvfrom, socket, buffer, size, message_flags(flags), &taken, &room);
  if (outcome >= 0 && from) *from = from_kernel(&taken);
  return outcome;
}

/* A Watch is a struct pollfd. */
int32_t __ne_os_watch(Watch *watches, uint32_t count, int64_t patience) {
  Timespec timeout = timespec_from((uint64_t)patience);
  int32_t outcome = (int32_t)SYSCALL(SYS_ppoll, watches, count, patience == FOR_EVER ? NULL : &timeout);
  return outcome == -EINTR ? 0 : outcome;
}

/* Lingering is a flag and then the seconds. Every other option is one number. */
static uint32_t size_of(ne_socket_option option) { return option == ne_socket_option_linger ? 8 : 4; }

int32_t __ne_os_get_option(int32_t socket, ne_socket_option option, int32_t *value) {
  if (option == ne_socket_option_available) return (int32_t)SYSCALL(SYS_ioctl, socket, FIONREAD, value);
  if (!__ne_is_plain_option(option)) return -ENOPROTOOPT;
  int32_t words[2] = {0};
  uint32_t room = size_of(option);
  int64_t outcome = SYSCALL(SYS_getsockopt, socket, LEVEL_OF(option), NAME_OF(option), words, &room);
  *value = option != ne_socket_option_linger ? words[0] : words[0] ? words[1] : -1;
  return (int32_t)outcome;
}

static int32_t set(int32_t socket, uint32_t option, const void *value, uint32_t size) {
  return (int32_t)SYSCALL(SYS_setsockopt, socket, LEVEL_OF(option), NAME_OF(option), value, size);
}

int32_t __ne_os_set_option(int32_t socket, ne_socket_option option, int32_t value) {
  int32_t words[2] = {option == ne_socket_option_linger ? value >= 0 : value, value};
  return __ne_is_plain_option(option) ? set(socket, option, words, size_of(option)) : -ENOPROTOOPT;
}

int32_t __ne_os_set_membership(int32_t socket, const ne_socket_address *group, const ne_socket_address *local,
                               int32_t is_member) {
  /* struct ipv6_mreq, or else ip_mreq, which with an interface's number is ip_mreqn. */
  uint32_t request[5];
  __builtin_memcpy(request, group->bytes, sizeof group->bytes);
  if (group->family == ne_socket_family_ipv6) {
    request[4] = local->scope;
    return set(socket, JOIN_IPV6_GROUP + !is_member, request, sizeof request);
  }
  __builtin_memcpy(&request[1], local->bytes, sizeof *request);
  request[2] = local->scope;
  return set(socket, JOIN_IPV4_GROUP + !is_member, request, (local->scope ? 3 : 2) * sizeof *request);
}
