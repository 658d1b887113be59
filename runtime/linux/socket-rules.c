/* What ne_socket opens in the sandbox: TCP and UDP, and no local or raw socket. */
#include "linux/filter.h"
#include "linux/socket.h"

/* The options of ne_socket.h. Among the kernel's others are the firewall's tables, and programs for it to run. */
#define PLAIN_OPTIONS(EACH)                                                                                       \
  EACH(type_of_service) EACH(time_to_live) EACH(multicast_time_to_live) EACH(multicast_loop)                      \
  EACH(reuse_address) EACH(error) EACH(broadcast) EACH(send_buffer) EACH(receive_buffer) EACH(keep_alive)         \
  EACH(urgent_inline) EACH(linger) EACH(reuse_port) EACH(is_listening)                                            \
  EACH(no_delay) EACH(segment_size) EACH(cork) EACH(keep_alive_idle) EACH(keep_alive_interval)                    \
  EACH(keep_alive_count) EACH(defer_accept) EACH(quick_acknowledge) EACH(user_timeout)                            \
  EACH(ipv6_hops) EACH(ipv6_multicast_interface) EACH(ipv6_multicast_hops) EACH(ipv6_multicast_loop)              \
  EACH(ipv6_only) EACH(ipv6_traffic_class)

#define CASE(name) case ne_socket_option_##name:
bool __ne_is_plain_option(ne_socket_option option) {
  switch (option) {
    PLAIN_OPTIONS(CASE) return true;
    default: return false;
  }
}

#define ALLOW_OPTION(option) \
  LOAD(LOW_HALF(1)), IF_EQUAL(LEVEL_OF(option), 0, 3), LOAD(LOW_HALF(2)), IF_EQUAL(NAME_OF(option), 0, 1), ALLOW
#define ALLOW_PLAIN(name) ALLOW_OPTION(ne_socket_option_##name),

static const Instruction OPTIONS[] = {
    PLAIN_OPTIONS(ALLOW_PLAIN)
    ALLOW_OPTION(JOIN_IPV4_GROUP), ALLOW_OPTION(JOIN_IPV4_GROUP + 1),
    ALLOW_OPTION(JOIN_IPV6_GROUP), ALLOW_OPTION(JOIN_IPV6_GROUP + 1),
    DENY,
};

#define IS_EITHER(offset, one, other) LOAD(offset), IF_EQUAL(one, 2, 0), IF_EQUAL(other, 1, 0), DENY
/* A standard stream may be a local socket, through which any other could be reached. */
#define ALLOW_ON_OWN_SOCKETS(number) DENY_ON_STANDARD_STREAMS(number), ALLOW_CALL(number)

static const Instruction CALLS[] = {
    /* Another protocol would be SCTP, or a way to send pings. */
    ALLOW_CALL_IF(SYS_socket, IS_EITHER(LOW_HALF(0), AF_INET, AF_INET6),
                  IS_EITHER(LOW_HALF(1), SOCK_STREAM | O_NONBLOCK, SOCK_DGRAM | O_NONBLOCK),
                  IS(LOW_HALF(2), ALL_BITS, 0)),
    ALLOW_ON_OWN_SOCKETS(SYS_bind),
    ALLOW_ON_OWN_SOCKETS(SYS_listen),
    ALLOW_ON_OWN_SOCKETS(SYS_accept4),
    ALLOW_ON_OWN_SOCKETS(SYS_connect),
    ALLOW_ON_OWN_SOCKETS(SYS_shutdown),
    ALLOW_ON_OWN_SOCKETS(SYS_sendto),
    ALLOW_CALL(SYS_recvfrom),
    ALLOW_CALL(SYS_getsockname),
    ALLOW_CALL(SYS_getpeername),
    ALLOW_REQUEST(SYS_ioctl, FIONREAD),
    /* OPTIONS follow, for these two alone. */
    IF_EQUAL(SYS_getsockopt, 1, 0),
    IF_EQUAL(SYS_setsockopt, 0, LENGTH_OF(OPTIONS)),
};
_Static_assert(LENGTH_OF(OPTIONS) <= UINT8_MAX, "a jump cannot pass them all");

void __ne_add_socket_rules(Filter *filter) {
  __ne_add_rules(filter, CALLS, LENGTH_OF(CALLS));
  __ne_add_rules(filter, OPTIONS, LENGTH_OF(OPTIONS));
}
