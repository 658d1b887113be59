/* Sockets on loopback, for programs that print what each call gave. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "../../libc/programs/show.h"

typedef struct {
  union {
    struct sockaddr any;
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
  };
  socklen_t size;
} Address;

#define TO(address) &(address).any, (address).size
#define INTO(address) &(address).any, ((address).size = sizeof(address).ipv6, &(address).size)

#define UNDER_WINE getenv("WINEPREFIX")
/* Marks a line that is not compared there. */
#define NOT_UNDER_WINE(call) call

static char text[64];

/* A new socket on a free port. */
static inline int bound(int family, int type, Address *address) {
  int fd = socket(family, type, 0);
  *address = family == AF_INET ? (Address){.ipv4 = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}}, sizeof address->ipv4}
                               : (Address){.ipv6 = {AF_INET6, .sin6_addr = in6addr_loopback}, sizeof address->ipv6};
  if (bind(fd, TO(*address)) || getsockname(fd, INTO(*address))) perror("bind"), exit(1);
  return fd;
}

static inline void join(int *client, int *server) {
  Address address;
  int listener = bound(AF_INET, SOCK_STREAM, &address);
  listen(listener, 1);
  connect(*client = socket(AF_INET, SOCK_STREAM, 0), TO(address));
  *server = accept(listener, 0, 0);
  close(listener);
}

static inline int await(int fd, short events) {
  struct pollfd watched = {fd, events};
  poll(&watched, 1, 60000);
  return watched.revents;
}
