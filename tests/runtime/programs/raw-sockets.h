/* The part of raw-calls.c that tries the network. It runs as root of a namespace that has only its own loopback. */

static int64_t open_socket(int32_t family, int32_t type, int32_t protocol) {
  return SYSCALL(SYS_socket, family, type | O_NONBLOCK, protocol);
}

static int64_t set_option(int64_t socket, int32_t level, int32_t name) {
  return SYSCALL(SYS_setsockopt, socket, level, name, &(int32_t){1}, 4);
}

static void try_sockets(void) {
  enum { LOCAL = 1, NETLINK = 16, PACKET = 17, RAW = 3, ICMP = 1, SYS_sendmsg = BY_CPU(46, 211) };
  uint8_t loopback[16] = {AF_INET, 0, 7, 7, 127, 0, 0, 1};
  int64_t tcp = open_socket(AF_INET, SOCK_STREAM, 0), udp = open_socket(AF_INET, SOCK_DGRAM, 0);
  show("tcp", tcp);
  show("udp over ipv6", open_socket(AF_INET6, SOCK_DGRAM, 0));
  show("listen", SYSCALL(SYS_bind, tcp, loopback, sizeof loopback) ?: SYSCALL(SYS_listen, tcp, 1));
  show("send", SYSCALL(SYS_sendto, udp, "x", 1, 0, loopback, sizeof loopback));
  show("set a common option", set_option(tcp, 1, 2));
  show("set another option", set_option(tcp, 1, 12));
  show("local", open_socket(LOCAL, SOCK_STREAM, 0));
  show("netlink", open_socket(NETLINK, SOCK_DGRAM, 0));
  show("packet", open_socket(PACKET, SOCK_DGRAM, 0));
  show("raw", open_socket(AF_INET, RAW, ICMP));
  show("name the local socket that is input", SYSCALL(SYS_bind, STANDARD_INPUT, "\1\0\0name", 7));
  static const uint64_t EMPTY_MESSAGE[7];
  show("send a message, as could pass a descriptor", SYSCALL(SYS_sendmsg, STANDARD_ERROR, EMPTY_MESSAGE));
  show("open the list of hosts", open("/etc/hosts", O_RDONLY));
  show("read outside", open("secret.txt", O_RDONLY));
}
