#include "loopback.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>

static int poller;

static int change(int operation, int fd, unsigned events) {
  return epoll_ctl(poller, operation, fd, &(struct epoll_event){events, {.u64 = 1000}});
}

/* The events of the one descriptor that is ready, plus its data. */
static int next(int milliseconds) {
  struct epoll_event events[4];
  int count = epoll_wait(poller, events, 4, milliseconds);
  return count == 1 ? events->events + events->data.u64 : count;
}

int main(void) {
  int client, server, ends[2], counter = eventfd(0, EFD_NONBLOCK);
  poller = epoll_create1(EPOLL_CLOEXEC);
  join(&client, &server);
  SHOW(change(EPOLL_CTL_MOD, server, EPOLLIN));
  SHOW(change(EPOLL_CTL_ADD, server, EPOLLIN) ?: change(EPOLL_CTL_ADD, server, EPOLLIN));
  SHOW(change(EPOLL_CTL_ADD, fileno(tmpfile()), EPOLLIN));
  SHOW(next(10));
  SHOW(write(client, "ab", 2) + next(-1) + next(0));
  SHOW(await(poller, POLLIN));
  SHOW(change(EPOLL_CTL_MOD, server, EPOLLIN | EPOLLONESHOT) + next(0) + next(0));
  SHOW(change(EPOLL_CTL_MOD, server, EPOLLIN | EPOLLRDHUP | EPOLLET) + next(0) + next(10));
  SHOW(read(server, text, 9) + next(0));
  SHOW(write(client, "c", 1) + next(-1) + next(0));
  /* Wine notices the end only once all before it has been read. */
  if (UNDER_WINE) read(server, text, 1);
  SHOW(close(client) + next(-1) + next(0));
  /* The new socket has the old one's number. */
  SHOW(close(server) + dup2(socket(AF_INET, SOCK_STREAM, 0), server) - server + next(0));

  SHOW(change(EPOLL_CTL_ADD, counter, EPOLLIN | EPOLLET) + next(0));
  SHOW(eventfd_write(counter, 2) + next(0) + next(0));
  SHOW(eventfd_write(counter, 3) + next(0));
  eventfd_t count;
  SHOW(eventfd_read(counter, &count) + count);
  SHOW(eventfd_read(counter, &count));
  SHOW(eventfd_read(eventfd(5, EFD_SEMAPHORE), &count) + count);
  SHOW(pipe(ends) + change(EPOLL_CTL_ADD, ends[0], EPOLLIN | EPOLLET));
  SHOW(write(ends[1], "x", 1) + next(0) + next(0));
  SHOW(write(ends[1], "x", 1) + next(0));
  SHOW(close(ends[1]) + (next(0) - 1000 & EPOLLHUP) + next(0));
  SHOW(change(EPOLL_CTL_DEL, ends[0], 0) ?: change(EPOLL_CTL_DEL, ends[0], 0));
}
