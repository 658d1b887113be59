/* poll() and select(). Files and output are always ready, and pipes change only when the program uses them. So all that
 * there is to wait for is standard input and sockets. */
#include "readiness.h"

#include <signal.h>
#include <sys/select.h>
#include <time.h>

/* What an epoll descriptor watches is not part of the wait, so one that is itself polled is looked at this often. */
#define POLLER_INTERVAL 5000000

static int events_of_input(struct open_file *input) {
  ne_system_input_state state = ne_system_wait_for_input(0, &input->stream, 0);
  return (state & ne_system_input_state_readable ? READABLE : 0) |
         (state & ne_system_input_state_hung_up ? POLLHUP : 0);
}

static bool tell(struct pollfd *one, int events) {
  return (one->revents = events & (one->events | POLLERR | POLLHUP | POLLNVAL));
}

/* Of anything but a socket. It notes in `wait` what else there is to wait for. */
static int events_of(struct open_file *file, int wanted, struct wait *wait) {
  if (file->kind == KIND_POLLER && wait->deadline > monotonic_time() + POLLER_INTERVAL)
    wait->deadline = monotonic_time() + POLLER_INTERVAL;
  if (file->calls) return file->calls->events(file);
  if (file->kind != KIND_STANDARD) return READABLE | WRITABLE;
  if (can_write(file)) return WRITABLE;
  if (!(wanted & READABLE)) return 0;
  wait->input = &file->stream;
  return events_of_input(file);
}

long __poll_once(struct pollfd *watched, unsigned long count, struct wait *wait) {
  ne_socket_watch watches[count + 1];
  struct pollfd *asking[count + 1];
  uint64_t deadline = wait->deadline;
  unsigned sockets = 0;
  long ready = 0;
  wait->input = 0;
  for (struct pollfd *one = watched; one < watched + count; one++) {
    struct open_file *file = __open_file(one->fd);
    if (file && file->kind == KIND_SOCKET) {
      int wanted = (one->events & READABLE ? POLLIN : 0) | (one->events & WRITABLE ? POLLOUT : 0);
      asking[sockets] = one;
      watches[sockets++] = (ne_socket_watch){&file->stream, wanted | (one->events & (POLLPRI | POLLRDHUP))};
    } else {
      ready += tell(one, file ? events_of(file, one->events, wait) : one->fd < 0 ? 0 : POLLNVAL);
    }
  }
  watches[sockets] = (ne_socket_watch){wait->input, POLLIN};
  wait->watches = watches, wait->watch_count = sockets ? sockets + !!wait->input : 0;

  long otherwise = 0;
  if (ready || monotonic_time() >= deadline) {
    if (sockets) watch_streams(wait, 0);
  } else if (!__doze && !sockets && !wait->input && wait->deadline == FOR_EVER) {
    otherwise = -EDEADLK;
  } else {
    otherwise = wait_a_while(wait) < 0 ? -EINTR : -EAGAIN;
  }
  wait->deadline = deadline;
  for (unsigned at = 0; at < sockets; at++) {
    int events = watches[at].happened;
    ready += tell(asking[at], events | (events & POLLIN ? READABLE : 0) | (events & POLLOUT ? WRITABLE : 0));
  }
  return ready ?: otherwise;
}

static long look_until(look_function *look, void *context, const struct timespec *timeout) {
  if (timeout && !is_valid_time(timeout)) return -EINVAL;
  bool is_endless = !timeout || timeout->tv_sec > INT_MAX;
  struct wait wait = {.deadline = is_endless ? FOR_EVER : monotonic_time() + nanoseconds_in(timeout)};
  look_for_signals();
  long ready;
  while ((ready = look(context, &wait)) == -EAGAIN) {}
  return ready;
}

long __keep_looking(look_function *look, void *context, const struct timespec *timeout, const unsigned long *mask) {
  if (!mask) return look_until(look, context, timeout);
  unsigned long pending, previous;
  __do_sigpending(&pending);
  __do_sigprocmask(SIG_SETMASK, mask, &previous);
  long ready = pending & ~*mask ? -EINTR : look_until(look, context, timeout);
  __do_sigprocmask(SIG_SETMASK, &previous, 0);
  return ready;
}

struct list {
  struct pollfd *watched;
  unsigned long count;
};

static long look_at_list(void *context, struct wait *wait) {
  struct list *list = context;
  return __poll_once(list->watched, list->count, wait);
}

long __do_ppoll(struct pollfd *watched, unsigned long count, const struct timespec *timeout,
                const unsigned long *mask) {
  if (count > MAX_DESCRIPTORS) return -EINVAL;
  return __keep_looking(look_at_list, &(struct list){watched, count}, timeout, mask);
}

long __do_poll(struct pollfd *watched, unsigned long count, int milliseconds) {
  return __do_ppoll(watched, count, TIMEOUT_OF(milliseconds), 0);
}

long __do_pselect(int count, void *reading, void *writing, void *failing, const struct timespec *timeout,
                  const unsigned long *mask) {
  if (count < 0 || count > FD_SETSIZE) return -EINVAL;
  static const short ASKED[] = {POLLIN, POLLOUT, POLLPRI};
  static const short TOLD[] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};
  fd_set *sets[] = {reading, writing, failing};
  struct pollfd watched[count + 1];
  for (int fd = 0; fd < count; fd++) {
    short events = 0;
    for (int which = 0; which < 3; which++) events |= sets[which] && FD_ISSET(fd, sets[which]) ? ASKED[which] : 0;
    if (events && !__open_file(fd)) return -EBADF;
    watched[fd] = (struct pollfd){events ? fd : -1, events};
  }
  long ready = __do_ppoll(watched, count, timeout, mask);
  if (ready < 0) return ready;
  ready = 0;
  for (int fd = 0; fd < count; fd++) {
    for (int which = 0; which < 3; which++) {
      if (!(watched[fd].events & ASKED[which])) continue;
      if (watched[fd].revents & TOLD[which]) ready++;
      else FD_CLR(fd, sets[which]);
    }
  }
  return ready;
}
