#include "windows/socket.h"

static const struct Option {
  uint16_t ours, level, name;
} OPTIONS[] = {
    {ne_socket_option_type_of_service, IPPROTO_IP, 3},
    {ne_socket_option_time_to_live, IPPROTO_IP, 4},
    {ne_socket_option_multicast_time_to_live, IPPROTO_IP, 10},
    {ne_socket_option_multicast_loop, IPPROTO_IP, 11},
    {ne_socket_option_reuse_address, SOL_SOCKET, 4},
    {ne_socket_option_broadcast, SOL_SOCKET, 0x20},
    {ne_socket_option_send_buffer, SOL_SOCKET, 0x1001},
    {ne_socket_option_receive_buffer, SOL_SOCKET, 0x1002},
    {ne_socket_option_keep_alive, SOL_SOCKET, 8},
    {ne_socket_option_urgent_inline, SOL_SOCKET, 0x100},
    {ne_socket_option_linger, SOL_SOCKET, 0x80},
    {ne_socket_option_no_delay, IPPROTO_TCP, 1},
    {ne_socket_option_keep_alive_idle, IPPROTO_TCP, 3},
    {ne_socket_option_keep_alive_interval, IPPROTO_TCP, 17},
    {ne_socket_option_keep_alive_count, IPPROTO_TCP, 16},
    {ne_socket_option_ipv6_hops, IPPROTO_IPV6, 4},
    {ne_socket_option_ipv6_multicast_interface, IPPROTO_IPV6, 9},
    {ne_socket_option_ipv6_multicast_hops, IPPROTO_IPV6, 10},
    {ne_socket_option_ipv6_multicast_loop, IPPROTO_IPV6, 11},
    {ne_socket_option_ipv6_only, IPPROTO_IPV6, IPV6_V6ONLY},
};

static const struct Option *find(ne_socket_option option) {
  for (uint32_t i = 0; i < sizeof OPTIONS / sizeof *OPTIONS; i++) {
    if (OPTIONS[i].ours == option) return &OPTIONS[i];
  }
  return NULL;
}

/* For TCP, Windows always allows what the option does on Linux, and its own would let one take over another's port. */
static bool is_only_remembered(const Socket *state, ne_socket_option option) {
  return option == ne_socket_option_reuse_address && !state->is_datagram;
}

/* Lingering is a flag in the lower half, and the seconds in the upper. */
int32_t __ne_os_get_option(int32_t socket, ne_socket_option option, int32_t *value) {
  enum { FIONREAD = 0x4004667f };
  Socket *state = __ne_settle(socket);
  if (option == ne_socket_option_available) return checked(ioctlsocket(socket, FIONREAD, value));
  if (option == ne_socket_option_is_listening) return *value = state->phase == LISTENING, 0;
  if (option == ne_socket_option_error) {
    *value = -(state->phase == CONNECTED ? __ne_pending_error(socket) : take_error(state));
    return 0;
  }
  if (is_only_remembered(state, option)) return *value = state->reuses_address, 0;
  const struct Option *found = find(option);
  if (!found) return -ENOPROTOOPT;
  *value = 0;
  int32_t outcome = checked(getsockopt(socket, found->level, found->name, value, &(int32_t){sizeof *value}));
  if (option == ne_socket_option_linger) *value = (uint16_t)*value ? (int32_t)((uint32_t)*value >> 16) : -1;
  return outcome;
}

int32_t __ne_os_set_option(int32_t socket, ne_socket_option option, int32_t value) {
  if (is_only_remembered(socket_of(socket), option)) return socket_of(socket)->reuses_address = value, 0;
  const struct Option *found = find(option);
  if (option == ne_socket_option_linger) value = value < 0 ? 0 : 1 | (value < INT16_MAX ? value : INT16_MAX) << 16;
  return found ? checked(setsockopt(socket, found->level, found->name, &value, sizeof value)) : -ENOPROTOOPT;
}

int32_t __ne_os_set_membership(int32_t socket, const ne_socket_address *group, const ne_socket_address *local,
                               int32_t is_member) {
  enum { JOIN = 12, LEAVE };
  bool is_ipv6 = group->family == ne_socket_family_ipv6;
  /* The group, and then the interface, whose number passes for an IPv4 address that starts with 0. */
  uint32_t request[5], *interface = request + (is_ipv6 ? 4 : 1);
  __builtin_memcpy(request, group->bytes, sizeof group->bytes);
  if (is_ipv6 || local->scope) *interface = is_ipv6 ? local->scope : __builtin_bswap32(local->scope);
  else __builtin_memcpy(interface, local->bytes, sizeof *interface);
  int32_t level = is_ipv6 ? IPPROTO_IPV6 : IPPROTO_IP;
  return checked(setsockopt(socket, level, is_member ? JOIN : LEAVE, request, is_ipv6 ? 20 : 8));
}
