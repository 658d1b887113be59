/* Linux's numbers for sockets, which the calls and the sandbox's rules for them share. */
#pragma once

#include "linux/syscall.h"
#include "platform-sockets.h"

enum {
  SYS_socket = BY_CPU(41, 198),
  SYS_connect = BY_CPU(42, 203),
  SYS_sendto = BY_CPU(44, 206),
  SYS_recvfrom = BY_CPU(45, 207),
  SYS_shutdown = BY_CPU(48, 210),
  SYS_bind = BY_CPU(49, 200),
  SYS_listen = BY_CPU(50, 201),
  SYS_getsockname = BY_CPU(51, 204),
  SYS_getpeername = BY_CPU(52, 205),
  SYS_setsockopt = BY_CPU(54, 208),
  SYS_getsockopt = BY_CPU(55, 209),
  SYS_accept4 = BY_CPU(288, 242)
};

enum { AF_INET = 2, AF_INET6 = 10, SOCK_STREAM = 1, SOCK_DGRAM = 2, FIONREAD = 0x541b };

/* Numbered as ne_socket_option is. Leaving a group is the next number. */
enum { JOIN_IPV4_GROUP = 0x0023, JOIN_IPV6_GROUP = 0x2914 };
#define LEVEL_OF(option) ((option) >> 8)
#define NAME_OF(option) ((option) & 0xff)

/* Whether the option is one that ne_socket.h names, and the kernel too. */
bool __ne_is_plain_option(ne_socket_option option);
