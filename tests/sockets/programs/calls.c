#include "loopback.h"

#include <sys/select.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/uio.h>

static int number;

static int option(int fd, int level, int name) {
  return getsockopt(fd, level, name, &number, &(socklen_t){sizeof number}) ?: number;
}

static int is_same(Address a, Address b) { return a.size == b.size && !memcmp(&a, &b, a.size); }

static void streams(int family) {
  Address address, peer, own;
  int listener = bound(family, SOCK_STREAM, &address), client = socket(family, SOCK_STREAM | SOCK_CLOEXEC, IPPROTO_TCP);
  SHOW(listen(listener, 5));
  SHOW(bind(client, TO(address)));
  SHOW(getpeername(client, INTO(peer)));
  SHOW(recv(client, text, 1, 0));
  SHOW(connect(client, TO(address)));
  SHOW(connect(client, TO(address)));
  int server = accept(listener, INTO(peer));
  SHOW(getsockname(client, INTO(own)) == 0 && is_same(own, peer));
  SHOW(getpeername(client, INTO(peer)) == 0 && is_same(address, peer));
  SHOW_TEXT(inet_ntop(family, family == AF_INET ? (void *)&own.ipv4.sin_addr : &own.ipv6.sin6_addr, text, sizeof text));
  SHOW(fcntl(client, F_GETFD) + 10 * fcntl(server, F_GETFL));

  SHOW(writev(client, (struct iovec[]){{"ab", 2}, {0, 0}, {"cdef\n", 5}}, 3));
  SHOW(await(server, POLLIN | POLLRDNORM));
  SHOW(ioctl(server, FIONREAD, &number) ?: number);
  SHOW(recv(server, text, 3, MSG_PEEK));
  SHOW(readv(server, (struct iovec[]){{text, 1}, {text + 1, 2}}, 2));
  SHOW(recvfrom(server, text + 3, 1, 0, INTO(peer)) + 10 * peer.size);
  FILE *stream = fdopen(dup(server), "r");
  SHOW_TEXT(fgets(text + 4, 9, stream) ? text : 0);
  fclose(stream);
  SHOW(recv(server, text, 1, MSG_DONTWAIT));
  SHOW(read(server, text, 0));
  SHOW(lseek(server, 0, SEEK_CUR));
  struct stat status;
  SHOW(fstat(server, &status) == 0 && S_ISSOCK(status.st_mode) && !isatty(server));

  SHOW(send(client, "last", 4, 0));
  SHOW(shutdown(client, SHUT_WR));
  SHOW(recv(server, text, 9, MSG_WAITALL));
  SHOW(read(server, text, 9));
  SHOW(send(client, "x", 1, MSG_NOSIGNAL));
  close(server), close(client), close(listener);

  /* A socket that was refused can try again. */
  listener = bound(family, SOCK_STREAM, &address), client = socket(family, SOCK_STREAM, 0);
  SHOW(connect(client, TO(address)));
  SHOW(listen(listener, 1) ?: connect(client, TO(address)));
  close(client), close(listener);
}

static void datagrams(int family) {
  Address here, there, from;
  int sender = bound(family, SOCK_DGRAM, &here), receiver = bound(family, SOCK_DGRAM, &there);
  SHOW(write(sender, "x", 1));
  SHOW(sendto(sender, "first", 5, 0, TO(there)));
  SHOW(sendto(sender, "", 0, 0, TO(there)));
  SHOW(sendmsg(sender, &(struct msghdr){TO(there), (struct iovec[]){{"in ", 3}, {"parts", 5}}, 2}, 0));
  SHOW(recv(receiver, text, 1, MSG_PEEK | MSG_TRUNC));
  SHOW(recvfrom(receiver, text, 2, 0, INTO(from)) + 10 * is_same(from, here));
  SHOW(read(receiver, text, sizeof text));
  memset(text, 0, sizeof text);
  struct msghdr message = {&from, sizeof from, (struct iovec[]){{text, 4}, {text + 4, 2}}, 2, &here, 8};
  SHOW(recvmsg(receiver, &message, 0));
  printf("%s %d %d %zu\n", text, message.msg_flags, message.msg_namelen, message.msg_controllen);
  static char large[70000];
  SHOW(sendto(sender, large, sizeof large, 0, TO(there)));
  SHOW(connect(sender, TO(there)) ?: write(sender, large, 9000));
  SHOW(readv(receiver, (struct iovec[]){{large, 10}, {large, sizeof large}}, 2));
  SHOW(connect(sender, &(struct sockaddr){AF_UNSPEC}, sizeof(struct sockaddr)) ?: getpeername(sender, INTO(from)));
  SHOW(listen(sender, 1));
  close(sender), close(receiver);
}

static void without_blocking(void) {
  Address address;
  int listener = bound(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, &address), client = socket(AF_INET, SOCK_STREAM, 0);
  SHOW(ioctl(client, FIONBIO, &(int){1}) ?: fcntl(client, F_GETFL) & O_NONBLOCK);
  SHOW(connect(client, TO(address)));
  SHOW(await(client, POLLOUT) & POLLERR);
  SHOW(option(client, SOL_SOCKET, SO_ERROR));
  close(client);
  SHOW(listen(listener, 1) ?: accept(listener, 0, 0));
  SHOW(connect(client = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), TO(address)));
  SHOW(await(client, POLLOUT) + option(client, SOL_SOCKET, SO_ERROR) + await(listener, POLLIN));
  int server = accept(listener, 0, 0), ends[2];
  SHOW(fcntl(server, F_GETFL) & O_NONBLOCK);

  SHOW(pipe(ends));
  struct pollfd watched[] = {{server, POLLIN}, {-1, POLLIN}, {ends[0], POLLIN}, {listener, POLLIN}, {99, POLLIN}};
  SHOW(poll(watched, 4, 20));
  static char block[65536];
  long sent = 0;
  for (long more; (more = write(client, block, sizeof block)) > 0;) sent += more;
  SHOW(write(ends[1], "x", 1) + poll(watched, 5, -1));
  for (int at = 0; at < 5; at++) printf("%d\n", watched[at].revents);
  for (long more; sent && (more = read(server, block, sizeof block)) > 0;) sent -= more;
  fd_set reading = {0}, writing = {0};
  FD_SET(server, &reading), FD_SET(ends[0], &reading), FD_SET(server, &writing);
  SHOW(select(20, &reading, &writing, 0, 0) + 10 * FD_ISSET(server, &reading) + sent);
  close(server), close(client), close(listener);
}

static void options(void) {
  int tcp = socket(AF_INET, SOCK_STREAM, 0), udp = socket(AF_INET6, SOCK_DGRAM, 0);
  int settings[][4] = {{tcp, SOL_SOCKET, SO_REUSEADDR, 1}, {tcp, SOL_SOCKET, SO_KEEPALIVE, 1},
                       {tcp, IPPROTO_TCP, TCP_NODELAY, 1}, {tcp, IPPROTO_TCP, TCP_KEEPIDLE, 77},
                       {tcp, IPPROTO_IP, IP_TTL, 9},       {udp, SOL_SOCKET, SO_BROADCAST, 1},
                       {udp, IPPROTO_IPV6, IPV6_V6ONLY, 1}, {tcp, SOL_SOCKET, 999, 1}};
  /* Wine lacks that option. */
  if (UNDER_WINE) settings[3][1] = IPPROTO_IP, settings[3][2] = IP_TTL;
  for (int at = 0; at < COUNT(settings); at++) {
    int *is = settings[at];
    SHOW(setsockopt(is[0], is[1], is[2], &is[3], sizeof *is) ?: option(is[0], is[1], is[2]));
  }
  SHOW(setsockopt(tcp, SOL_SOCKET, SO_RCVBUF, &(int){9000}, 4) ?: option(tcp, SOL_SOCKET, SO_RCVBUF) >= 9000);
  SHOW(setsockopt(tcp, SOL_SOCKET, SO_REUSEADDR, text, 1));
  SHOW(option(udp, SOL_SOCKET, SO_TYPE) + 10 * option(udp, SOL_SOCKET, SO_DOMAIN) + option(tcp, SOL_SOCKET, SO_ACCEPTCONN));
  struct linger linger = {1, 7};
  SHOW(setsockopt(tcp, SOL_SOCKET, SO_LINGER, &linger, sizeof linger) ?: (linger = (struct linger){0}, 0));
  SHOW(getsockopt(tcp, SOL_SOCKET, SO_LINGER, &linger, &(socklen_t){sizeof linger}) ?: linger.l_onoff + linger.l_linger);
  SHOW(option(fileno(tmpfile()), SOL_SOCKET, SO_TYPE));
  SHOW(listen(99, 1));
  SHOW(bind(tcp, &(struct sockaddr){AF_INET}, 4));
  SHOW(socket(AF_INET, SOCK_STREAM, IPPROTO_UDP));
  close(tcp), close(udp);
}

static volatile int handled, writer = -1;
static void on_signal(int signal) {
  handled = signal;
  if (writer >= 0) write(writer, "late", 4);
}

static void soon(int flags) {
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_signal, .sa_flags = flags}, 0);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 20000}, {0, 20000}}, 0);
}

static void interruptions(void) {
  int client, server;
  join(&client, &server);
  struct timeval limit = {0, 20000};
  SHOW(setsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) ?: read(client, text, 1));
  SHOW(getsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &limit, &(socklen_t){sizeof limit}) ?: limit.tv_usec);
  SHOW((soon(0), read(server, text, 4)));
  SHOW((soon(SA_RESTART), poll(&(struct pollfd){server, POLLIN}, 1, -1)));
  SHOW((soon(SA_RESTART), writer = client, recv(server, text, 12, MSG_WAITALL) > 0));
  setitimer(ITIMER_REAL, &(struct itimerval){0}, 0);
  writer = -1;
  close(client), close(server);

  join(&client, &server);
  setsockopt(client, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
  close(client);
  /* Wine ends a connection properly before it resets it. */
  SHOW(NOT_UNDER_WINE(read(server, text, 1)));
  signal(SIGPIPE, on_signal);
  SHOW(write(server, "x", 1));
  SHOW(handled);
}

static void files(void) {
  int client, server, file = fileno(tmpfile());
  join(&client, &server);
  off_t offset = 2;
  SHOW(write(file, "0123456789", 10) + lseek(file, 7, SEEK_SET));
  SHOW(sendfile(server, file, &offset, 3) + 10 * offset);
  SHOW(sendfile(server, file, 0, 99) + 10 * lseek(file, 0, SEEK_CUR));
  memset(text, 0, sizeof text);
  SHOW_TEXT(recv(client, text, 6, MSG_WAITALL) ? text : 0);
}

int main(void) {
  streams(AF_INET), streams(AF_INET6);
  datagrams(AF_INET), datagrams(AF_INET6);
  without_blocking();
  options();
  interruptions();
  files();
}
