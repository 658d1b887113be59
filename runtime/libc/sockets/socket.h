/* BSD sockets, made of ne_socket calls. None of those blocks, so that a signal or a time limit can end the wait. */
#pragma once

#include "descriptors.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include "../system/waiting.h"
#include "ne_socket/ne_socket.h"
#include "syscall.h"

enum direction { RECEIVING, SENDING };

struct socket {
  int domain, type;
  /* SO_RCVTIMEO and SO_SNDTIMEO, in nanoseconds. 0 is none. */
  uint64_t time_limits[2];
};

/* Returns from the calling function on failure. */
#define OPEN_SOCKET(name, fd)                                                                                          \
  OPEN_FILE(name, fd);                                                                                                 \
  if (name->kind != KIND_SOCKET) return -ENOTSOCK

hidden long __read_address(const struct sockaddr *from, socklen_t size, ne_socket_address *out);
/* Cuts it to the room that there is, and sets `size` to what it needs. `to` may be null. */
hidden void __write_address(const ne_socket_address *from, struct sockaddr *to, socklen_t *size);

/* One call's wait, which begins when the call first has to. */
struct socket_wait {
  struct open_file *file;
  enum direction direction;
  bool is_forbidden;
  struct wait wait;
};

/* Waits a while, and gives 0 if the call is to be tried again. Otherwise gives -EAGAIN or -EINTR. */
hidden long __wait_for_socket(struct socket_wait *wait);

hidden long __move_on_socket(struct open_file *file, const struct iovec *parts, int count, bool is_writing);
