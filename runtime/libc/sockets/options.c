/* getsockopt() and setsockopt(). Most options are numbers that the runtime keeps, under Linux's own level and name. */
#include "socket.h"

#include <string.h>
#include <sys/time.h>

#define OPTION(level, name) ((level) << 8 | (name))

static int option_of(int level, int name) {
  return (unsigned)level < 256 && (unsigned)name < 256 ? OPTION(level, name) : 0;
}

static uint64_t *time_limit(struct open_file *file, int name) {
  return &file->socket->time_limits[name == SO_SNDTIMEO ? SENDING : RECEIVING];
}

static long give(const void *value, socklen_t needed, void *to, socklen_t *size) {
  if (*size > needed) *size = needed;
  memcpy(to, value, *size);
  return 0;
}

static long get_option(int fd, int level, int name, void *to, socklen_t *size) {
  OPEN_SOCKET(file, fd);
  if (!to || !size) return -EFAULT;
  uint64_t result = NE_CORE_RESULT_SUCCESS;
  int value, option = option_of(level, name);
  switch (option) {
  case OPTION(SOL_SOCKET, SO_RCVTIMEO):
  case OPTION(SOL_SOCKET, SO_SNDTIMEO): {
    uint64_t limit = *time_limit(file, name);
    return give(&(struct timeval){limit / NANOSECONDS, limit % NANOSECONDS / 1000}, sizeof(struct timeval), to, size);
  }
  case OPTION(SOL_SOCKET, SO_TYPE): value = file->socket->type; break;
  case OPTION(SOL_SOCKET, SO_DOMAIN): value = file->socket->domain; break;
  case OPTION(SOL_SOCKET, SO_PROTOCOL): value = file->socket->type == SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP; break;
  default: value = ne_socket_get_option(&result, &file->stream, option);
  }
  if (result != NE_CORE_RESULT_SUCCESS) return outcome(result, 0);
  if (option != ne_socket_option_linger) return give(&value, sizeof value, to, size);
  return give(&(struct linger){value >= 0, value < 0 ? 0 : value}, sizeof(struct linger), to, size);
}

/* Room for any option's value. */
union value {
  int number;
  struct linger linger;
  struct timeval time;
  struct ip_mreqn ipv4;
  struct ipv6_mreq ipv6;
};

static long set_membership(struct open_file *file, int level, const union value *value, bool is_member) {
  ne_socket_address group = {ne_socket_family_ipv6}, local = {.scope = value->ipv6.ipv6mr_interface};
  memcpy(group.bytes, value, sizeof group.bytes);
  if (level == IPPROTO_IP) {
    group.family = local.family = ne_socket_family_ipv4, local.scope = value->ipv4.imr_ifindex;
    memcpy(local.bytes, &value->ipv4.imr_address, sizeof value->ipv4.imr_address);
  }
  uint64_t result;
  ne_socket_set_membership(&result, &file->stream, &group, &local, is_member);
  return outcome(result, 0);
}

static long set_time_limit(uint64_t *limit, struct timeval time) {
  if ((unsigned long)time.tv_usec >= 1000000) return -EDOM;
  *limit = time.tv_sec < 0 ? 1 : nanoseconds_in(&(struct timespec){time.tv_sec, time.tv_usec * 1000});
  return 0;
}

static long set_option(int fd, int level, int name, const void *from, socklen_t size) {
  OPEN_SOCKET(file, fd);
  if (!from) return -EFAULT;
  union value value;
  memset(&value, 0, sizeof value);
  memcpy(&value, from, size < sizeof value ? size : sizeof value);
  int option = option_of(level, name);
  switch (option) {
  case OPTION(SOL_SOCKET, SO_RCVTIMEO):
  case OPTION(SOL_SOCKET, SO_SNDTIMEO):
    return size < sizeof value.time ? -EINVAL : set_time_limit(time_limit(file, name), value.time);
  case OPTION(IPPROTO_IP, IP_ADD_MEMBERSHIP):
  case OPTION(IPPROTO_IP, IP_DROP_MEMBERSHIP):
    return size < sizeof(struct ip_mreq) ? -EINVAL : set_membership(file, level, &value, name == IP_ADD_MEMBERSHIP);
  case OPTION(IPPROTO_IPV6, IPV6_JOIN_GROUP):
  case OPTION(IPPROTO_IPV6, IPV6_LEAVE_GROUP):
    return size < sizeof value.ipv6 ? -EINVAL : set_membership(file, level, &value, name == IPV6_JOIN_GROUP);
  case OPTION(SOL_SOCKET, SO_LINGER):
    if (size < sizeof value.linger) return -EINVAL;
    value.number = !value.linger.l_onoff ? -1 : value.linger.l_linger < 0 ? INT_MAX : value.linger.l_linger;
  }
  /* IP's options may be given as one byte. */
  if (size < (level == IPPROTO_IP ? 1 : sizeof value.number)) return -EINVAL;
  uint64_t result;
  ne_socket_set_option(&result, &file->stream, option, value.number);
  return outcome(result, 0);
}

weak int getsockopt(int fd, int level, int name, void *restrict to, socklen_t *restrict size) {
  return __syscall_ret(get_option(fd, level, name, to, size));
}

weak int setsockopt(int fd, int level, int name, const void *from, socklen_t size) {
  return __syscall_ret(set_option(fd, level, name, from, size));
}
