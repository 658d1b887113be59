/* Opening sockets, and joining them up. */
#include "socket.h"

#include <poll.h>
#include <sys/uio.h>

long __wait_for_socket(struct socket_wait *waiting) {
  struct wait *wait = &waiting->wait;
  if (waiting->is_forbidden || (wait->deadline && monotonic_time() >= wait->deadline)) return -EAGAIN;
  uint64_t limit = waiting->file->socket->time_limits[waiting->direction];
  if (!wait->deadline)
    *wait = (struct wait){.deadline = limit ? monotonic_time() + limit : FOR_EVER, .may_restart = !limit};
  ne_socket_watch watch = {&waiting->file->stream, waiting->direction == SENDING ? POLLOUT : POLLIN};
  wait->watches = &watch, wait->watch_count = 1, wait->ignores_pipes = true;
  return wait_for_file(waiting->file, wait);
}

static long move(struct open_file *file, void *buffer, unsigned long size, bool is_writing) {
  return __move_on_socket(file, &(struct iovec){buffer, size}, 1, is_writing);
}

static long available(struct open_file *file) {
  uint64_t result;
  long count = ne_socket_get_option(&result, &file->stream, ne_socket_option_available);
  return outcome(result, count);
}

static const struct file_calls CALLS = {move, __move_on_socket, .available = available};

/* Takes over the stream, and closes it on failure. */
static long adopt(ne_core_stream *stream, const struct socket *like, int flags) {
  struct open_file *file = __new_file(KIND_SOCKET, O_RDWR | flags, "");
  struct socket *socket = file ? (void *)ne_core_allocate(0, sizeof *socket) : 0;
  if (!socket) {
    stream->free(0, stream);
    ne_core_free(0, file);
    return -ENOMEM;
  }
  *socket = *like;
  file->stream = *stream, file->socket = socket, file->calls = &CALLS;
  __watch_sockets = ne_socket_wait;
  return __add_descriptor(file, flags);
}

#define FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)

static long open_socket(int domain, int type, int protocol, int flags) {
  if (!ne_socket_supported(0)) return -ENOSYS;
  if (domain != AF_INET && domain != AF_INET6) return -EAFNOSUPPORT;
  if (type == SOCK_RAW) return -EPERM;
  if (type != SOCK_STREAM && type != SOCK_DGRAM) return type > SOCK_PACKET ? -EINVAL : -ESOCKTNOSUPPORT;
  if (protocol && protocol != (type == SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP)) return -EPROTONOSUPPORT;
  uint64_t result;
  ne_core_stream stream;
  ne_socket_open(&result, domain == AF_INET ? ne_socket_family_ipv4 : ne_socket_family_ipv6,
                 type == SOCK_STREAM ? ne_socket_protocol_tcp : ne_socket_protocol_udp, &stream);
  return outcome(result, 0) ?: adopt(&stream, &(struct socket){domain, type}, flags);
}

static long bind_socket(int fd, const struct sockaddr *given, socklen_t size) {
  OPEN_SOCKET(file, fd);
  ne_socket_address address;
  long error = __read_address(given, size, &address);
  if (error) return error;
  uint64_t result;
  ne_socket_bind(&result, &file->stream, &address);
  return outcome(result, 0);
}

static long listen_on(int fd, int backlog) {
  OPEN_SOCKET(file, fd);
  uint64_t result;
  ne_socket_listen(&result, &file->stream, backlog);
  note_use(file, POLLIN | POLLOUT);
  return outcome(result, 0);
}

static long accept_on(int fd, struct sockaddr *peer, socklen_t *size, int flags) {
  OPEN_SOCKET(file, fd);
  if (flags & ~FLAGS) return -EINVAL;
  /* The connection then goes on waiting. */
  if (__unused_descriptor(0) < 0) return -EMFILE;
  ne_core_stream stream;
  ne_socket_address address;
  long error;
  for (struct socket_wait waiting = {file, RECEIVING, file->flags & O_NONBLOCK};;) {
    uint64_t result;
    ne_socket_accept(&result, &file->stream, false, &stream, &address);
    error = outcome(result, 0);
    note_use(file, POLLIN);
    if (!error) break;
    if (error != -EAGAIN || (error = __wait_for_socket(&waiting))) return error;
  }
  __write_address(&address, peer, size);
  return adopt(&stream, file->socket, flags);
}

static long connect_to(int fd, const struct sockaddr *given, socklen_t size) {
  OPEN_SOCKET(file, fd);
  ne_socket_address address;
  long error = __read_address(given, size, &address);
  for (struct socket_wait waiting = {file, SENDING, file->flags & O_NONBLOCK}; !error;) {
    uint64_t result;
    ne_socket_connect(&result, &file->stream, &address, false);
    long state = outcome(result, 0);
    note_use(file, POLLIN | POLLOUT);
    if ((state != -EINPROGRESS && state != -EALREADY) || waiting.is_forbidden) return state;
    error = __wait_for_socket(&waiting);
  }
  return error == -EAGAIN ? -EINPROGRESS : error;
}

/* The ne-API numbers its directions as POSIX does. */
static long shut_down(int fd, int how) {
  OPEN_SOCKET(file, fd);
  uint64_t result;
  ne_socket_shut_down(&result, &file->stream, how);
  return outcome(result, 0);
}

weak int socket(int domain, int type, int protocol) {
  return __syscall_ret(open_socket(domain, type & ~FLAGS, protocol, type & FLAGS));
}

weak int bind(int fd, const struct sockaddr *address, socklen_t size) {
  return __syscall_ret(bind_socket(fd, address, size));
}

weak int listen(int fd, int backlog) { return __syscall_ret(listen_on(fd, backlog)); }

weak int accept4(int fd, struct sockaddr *restrict peer, socklen_t *restrict size, int flags) {
  return __syscall_ret(accept_on(fd, peer, size, flags));
}

weak int accept(int fd, struct sockaddr *restrict peer, socklen_t *restrict size) {
  return __syscall_ret(accept_on(fd, peer, size, 0));
}

weak int connect(int fd, const struct sockaddr *address, socklen_t size) {
  return __syscall_ret(connect_to(fd, address, size));
}

weak int shutdown(int fd, int how) { return __syscall_ret(shut_down(fd, how)); }
