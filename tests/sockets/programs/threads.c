/* One thread's wait holds up no other, and ends when another does what it waits for. */
#include "loopback.h"

#include <pthread.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

enum { CLIENTS = 8, ROUNDS = 40 };
static Address address;
static int listener, ends[2], counter, poller;

static void *echo(void *fd) {
  char block[999];
  for (long size; (size = read((long)fd, block, sizeof block)) > 0;) write((long)fd, block, size);
  return close((long)fd), NULL;
}

static void *serve(void *unused) {
  long count = 0;
  for (long fd; (fd = accept(listener, 0, 0)) >= 0; count++) {
    pthread_t thread;
    pthread_create(&thread, 0, echo, (void *)fd), pthread_detach(thread);
  }
  return (void *)count;
}

static void *visit(void *number) {
  long right = 0;
  for (long round = 0, sent, back; round < ROUNDS; round++) {
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    sent = (long)number * 1000 + round;
    right += !connect(fd, TO(address)) && write(fd, &sent, 8) == 8 && recv(fd, &back, 8, MSG_WAITALL) == 8 && back == sent;
    close(fd);
  }
  return (void *)right;
}

static void *act_later(void *which) {
  usleep(30000);
  if (which == ends) write(ends[1], "x", 1);
  if (which == &counter) eventfd_write(counter, 1);
  if (which == &poller) epoll_ctl(poller, EPOLL_CTL_ADD, ends[0], &(struct epoll_event){EPOLLIN});
  return 0;
}

static void later(void *which) {
  pthread_t thread;
  pthread_create(&thread, 0, act_later, which), pthread_detach(thread);
}

static long joined(pthread_t thread) {
  void *result;
  return pthread_join(thread, &result), (long)result;
}

static void *read_once(void *fd) { return (void *)read((long)fd, text, 9); }

static void *await_event(void *unused) { return (void *)(long)epoll_wait(poller, &(struct epoll_event){0}, 1, -1); }

/* A connection ends when it is closed, though a thread waits on a set that it is in. */
static void close_watched(void) {
  int watched, peer;
  pthread_t thread;
  join(&watched, &peer);
  counter = eventfd(0, 0), poller = epoll_create1(0);
  epoll_ctl(poller, EPOLL_CTL_ADD, watched, &(struct epoll_event){EPOLLIN});
  epoll_ctl(poller, EPOLL_CTL_ADD, counter, &(struct epoll_event){EPOLLIN});
  pthread_create(&thread, 0, await_event, 0);
  usleep(50000);
  close(watched);
  SHOW(poll(&(struct pollfd){peer, POLLIN}, 1, 5000));
  eventfd_write(counter, 1);
  SHOW(joined(thread));
}

static void *read_on(void *fd) {
  for (char byte; recv((long)fd, &byte, 1, MSG_DONTWAIT) < 0 && errno == EAGAIN;) {}
  return 0;
}

/* The memory of a socket that is closed in the middle of a call is not given out again during that call. */
static int close_busy(void) {
  enum { SIZES = 40 };
  long fd = socket(AF_INET, SOCK_DGRAM, 0);
  pthread_t thread;
  pthread_create(&thread, 0, read_on, (void *)fd);
  usleep(300);
  close(fd);
  char *blocks[SIZES];
  for (int at = 0; at < SIZES; at++) blocks[at] = memset(malloc(16 * at + 16), 0x7f, 16 * at + 16);
  joined(thread);
  int changed = 0;
  for (int at = 0; at < SIZES; free(blocks[at++]))
    for (int byte = 0; byte < 16 * at + 16; byte++) changed += ((volatile char *)blocks[at])[byte] != 0x7f;
  return changed;
}

int main(void) {
  listen(listener = bound(AF_INET, SOCK_STREAM, &address), 128);
  pthread_t server, clients[CLIENTS];
  pthread_create(&server, 0, serve, 0);
  for (long at = 0; at < CLIENTS; at++) pthread_create(&clients[at], 0, visit, (void *)at);
  for (int at = 0; at < CLIENTS; at++) SHOW(joined(clients[at]));
  SHOW(shutdown(listener, SHUT_RDWR) + joined(server));

  int quiet, other;
  join(&quiet, &other);
  pipe(ends), counter = eventfd(0, 0), poller = epoll_create1(0);
  SHOW((later(ends), poll((struct pollfd[]){{quiet, POLLIN}, {ends[0], POLLIN}}, 2, -1)));
  SHOW((later(&counter), poll((struct pollfd[]){{quiet, POLLIN}, {counter, POLLIN}}, 2, -1)));
  epoll_ctl(poller, EPOLL_CTL_ADD, quiet, &(struct epoll_event){EPOLLIN});
  SHOW((later(&poller), epoll_wait(poller, &(struct epoll_event){0}, 1, -1)));

  close_watched();
  int changed = 0;
  for (int round = 0; round < 100; round++) changed += close_busy();
  SHOW(changed);

  /* A read whose descriptor is closed either goes on or fails. */
  pthread_create(&server, 0, read_once, (void *)(long)quiet);
  usleep(100000);
  close(quiet);
  send(other, "late", 4, MSG_NOSIGNAL);
  long size = joined(server);
  SHOW(size == 4 || size == -1);
}
