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

  /* A read whose descriptor is closed either goes on or fails. */
  pthread_create(&server, 0, read_once, (void *)(long)quiet);
  usleep(100000);
  close(quiet);
  send(other, "late", 4, MSG_NOSIGNAL);
  long size = joined(server);
  SHOW(size == 4 || size == -1);
}
