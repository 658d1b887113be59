/* Sending and receiving. */
#include "socket.h"

#include <signal.h>
#include <string.h>
#include <sys/uio.h>

/* More than any datagram. TCP's parts are joined up to this size too, since a small one would hold up the next. */
enum { JOINED_SIZE = 65536 };

struct transfer {
  struct socket_wait waiting;
  int flags;
  /* Where it goes, which may be null, or where it came from. */
  ne_socket_address *address;
};

static bool is_stream(const struct transfer *transfer) { return transfer->waiting.file->socket->type == SOCK_STREAM; }

static long try_once(struct transfer *transfer, char *buffer, size_t size) {
  ne_core_stream *stream = &transfer->waiting.file->stream;
  int flags = transfer->flags & MSG_OOB ? ne_socket_flags_urgent : 0;
  uint64_t result, moved;
  if (transfer->waiting.direction == SENDING) {
    moved = ne_socket_send(&result, stream, buffer, size, flags, false, transfer->address);
  } else {
    if (transfer->flags & MSG_PEEK) flags |= ne_socket_flags_peek;
    if (!is_stream(transfer)) flags |= ne_socket_flags_whole_size;
    moved = ne_socket_receive(&result, stream, buffer, size, flags, false, transfer->address);
  }
  long count = outcome(result, moved);
  note_use(transfer->waiting.file, transfer->waiting.direction == SENDING ? POLLOUT : POLLIN);
  return count;
}

/* For a datagram that is received, gives its whole size. */
static long move(struct transfer *transfer, char *buffer, size_t size) {
  bool is_sending = transfer->waiting.direction == SENDING;
  bool wants_all = is_stream(transfer) && (is_sending || (transfer->flags & (MSG_WAITALL | MSG_PEEK)) == MSG_WAITALL);
  for (size_t done = 0;;) {
    long moved = try_once(transfer, buffer + done, size - done);
    if (moved == -EAGAIN && !(moved = __wait_for_socket(&transfer->waiting))) continue;
    if (moved < 0) return done ? (long)done : moved;
    done += moved;
    if (!moved || !wants_all || done == size || transfer->waiting.is_forbidden) return done;
  }
}

static void copy_parts(const struct iovec *part, char *joined, size_t size, bool gathers) {
  for (size_t portion; size; joined += portion, size -= portion, part++) {
    portion = part->iov_len < size ? part->iov_len : size;
    if (portion) memcpy(gathers ? joined : part->iov_base, gathers ? part->iov_base : joined, portion);
  }
}

static long move_joined(struct transfer *transfer, const struct iovec *parts, size_t size) {
  bool is_sending = transfer->waiting.direction == SENDING;
  char small[2048], *joined = size <= sizeof small ? small : (char *)ne_core_allocate(0, size);
  if (!joined) return -ENOBUFS;
  if (is_sending) copy_parts(parts, joined, size, true);
  long moved = move(transfer, joined, size);
  if (!is_sending && moved > 0) copy_parts(parts, joined, (size_t)moved < size ? moved : size, false);
  if (joined != small) ne_core_free(0, joined);
  return moved;
}

static long move_each(struct transfer *transfer, const struct iovec *parts, size_t count) {
  long total = 0;
  for (const struct iovec *part = parts; part < parts + count; part++) {
    long moved = part->iov_len ? move(transfer, part->iov_base, part->iov_len) : 0;
    if (moved < 0) return total ? total : moved;
    total += moved;
    if ((size_t)moved < part->iov_len) break;
  }
  return total;
}

/* Sets MSG_TRUNC in the flags for a datagram that did not fit. */
static long move_parts(struct transfer *transfer, const struct iovec *parts, size_t count) {
  if (count > IOV_MAX) return -EMSGSIZE;
  size_t size = 0, filled = 0;
  const struct iovec *last = parts;
  for (const struct iovec *part = parts; part < parts + count; part++) {
    if (part->iov_len > SSIZE_MAX - size) return -EINVAL;
    if (part->iov_len) size += part->iov_len, filled++, last = part;
  }
  bool is_sending = transfer->waiting.direction == SENDING, tells_whole_size = transfer->flags & MSG_TRUNC;
  bool wants_all = is_stream(transfer) && (is_sending || transfer->flags & MSG_WAITALL);
  transfer->waiting.is_forbidden = (transfer->flags & MSG_DONTWAIT) || (transfer->waiting.file->flags & O_NONBLOCK);
  long moved;
  if (filled <= 1) moved = move(transfer, filled ? last->iov_base : "", size);
  else if (wants_all && size > JOINED_SIZE) moved = move_each(transfer, parts, count);
  else moved = move_joined(transfer, parts, size < JOINED_SIZE ? size : JOINED_SIZE);
  if (moved == -EPIPE && is_stream(transfer) && !(transfer->flags & MSG_NOSIGNAL)) raise(SIGPIPE);
  transfer->flags = moved > (long)size ? MSG_TRUNC : 0;
  return transfer->flags && !tells_whole_size ? (long)size : moved;
}

long __move_on_socket(struct open_file *file, const struct iovec *parts, int count, bool is_writing) {
  /* Unlike recv(), a read of nothing neither waits nor takes a datagram. */
  if (!is_writing && count == 1 && !parts->iov_len) return 0;
  return move_parts(&(struct transfer){{file, is_writing ? SENDING : RECEIVING}}, parts, count);
}

static long send_message(int fd, const struct msghdr *message, int flags) {
  OPEN_SOCKET(file, fd);
  if (message->msg_controllen) return -EOPNOTSUPP;
  ne_socket_address to;
  bool has_address = message->msg_name && message->msg_namelen && file->socket->type == SOCK_DGRAM;
  long error = has_address ? __read_address(message->msg_name, message->msg_namelen, &to) : 0;
  struct transfer transfer = {{file, SENDING}, flags, has_address ? &to : 0};
  return error ?: move_parts(&transfer, message->msg_iov, message->msg_iovlen);
}

static long receive_message(int fd, struct msghdr *message, int flags) {
  OPEN_SOCKET(file, fd);
  if (flags & MSG_ERRQUEUE) return -EAGAIN;
  ne_socket_address from;
  struct transfer transfer = {{file, RECEIVING}, flags, &from};
  long moved = move_parts(&transfer, message->msg_iov, message->msg_iovlen);
  if (moved < 0) return moved;
  __write_address(&from, message->msg_name, &message->msg_namelen);
  /* The padding is the upper half of glibc's length. */
  message->msg_controllen = message->__pad2 = 0, message->msg_flags = transfer.flags;
  return moved;
}

weak ssize_t sendmsg(int fd, const struct msghdr *message, int flags) {
  return __syscall_ret(send_message(fd, message, flags));
}

weak ssize_t recvmsg(int fd, struct msghdr *message, int flags) {
  return __syscall_ret(receive_message(fd, message, flags));
}

weak ssize_t sendto(int fd, const void *buffer, size_t size, int flags, const struct sockaddr *to, socklen_t to_size) {
  struct msghdr message = {(void *)to, to_size, &(struct iovec){(void *)buffer, size}, 1};
  return __syscall_ret(send_message(fd, &message, flags));
}

weak ssize_t recvfrom(int fd, void *restrict buffer, size_t size, int flags, struct sockaddr *restrict from,
                      socklen_t *restrict from_size) {
  struct msghdr message = {from, from && from_size ? *from_size : 0, &(struct iovec){buffer, size}, 1};
  long moved = receive_message(fd, &message, flags);
  if (from && from_size) *from_size = message.msg_namelen;
  return __syscall_ret(moved);
}

/* What glibc's CMSG_NXTHDR calls. */
weak struct cmsghdr *__cmsg_nxthdr(struct msghdr *message, struct cmsghdr *part) { return CMSG_NXTHDR(message, part); }
