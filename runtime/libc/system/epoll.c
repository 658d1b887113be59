/* epoll, as a list for poll(). An edge-triggered event is reported once, and again after any call that may have used it
 * up. That is more often than Linux does, which no program can mind, since any event may be stale when it is read. */
#include "readiness.h"

#include <sys/epoll.h>

#include "syscall.h"

#define ALWAYS_TOLD (POLLERR | POLLHUP)

struct poller {
  /* By descriptor. An interest lapses when its descriptor no longer has the file with that serial number. */
  struct interest {
    unsigned serial;
    bool is_disabled;
    struct epoll_event event;
  } interests[MAX_DESCRIPTORS];
  /* One past the highest descriptor, and where the next report starts, so that each has its turn. */
  int end, turn;
};

struct request {
  struct poller *poller;
  struct epoll_event *events;
  int room;
  /* Only for a call that waits. */
  const struct open_file *owner;
  unsigned serial;
};

/* Held to change an interest, and to read a whole one. */
static volatile int lock;

static struct open_file *file_of(struct poller *poller, int fd) {
  struct open_file *file = poller->interests[fd].serial ? __open_file(fd) : 0;
  return file && file->serial + 1 == poller->interests[fd].serial ? file : 0;
}

static int list_interests(struct poller *poller, int end, struct pollfd *watched) {
  int count = 0;
  for (int at = 0; at < end; at++) {
    int fd = (poller->turn + at) % end;
    struct interest *interest = &poller->interests[fd];
    struct open_file *file = interest->is_disabled ? 0 : file_of(poller, fd);
    int spent = file && (interest->event.events & EPOLLET) ? __atomic_load_n(&file->spent_events, __ATOMIC_SEQ_CST) : 0;
    /* poll() cannot be told to overlook those two. */
    if (file && !(spent & ALWAYS_TOLD)) watched[count++] = (struct pollfd){fd, interest->event.events & ~spent};
  }
  return count;
}

/* One new event has all that still hold reported with it. */
static void spend(struct open_file *file, struct pollfd *one, short wanted) {
  struct pollfd whole = {one->fd, wanted};
  if (one->events != wanted) __poll_once(&whole, 1, &(struct wait){0});
  __atomic_or_fetch(&file->spent_events, one->revents |= whole.revents, __ATOMIC_SEQ_CST);
}

/* With no room, it only counts. */
static long look(void *context, struct wait *wait) {
  struct request *request = context;
  struct poller *poller = request->poller;
  int end = poller->end, told = 0;
  struct pollfd watched[end + 1];
  int count = list_interests(poller, end, watched);
  long ready = __poll_once(watched, count, wait);
  if (request->owner && was_closed(request->owner, request->serial)) return -EBADF;
  if (ready <= 0 || !request->room) return ready;
  LOCKED(lock);
  for (struct pollfd *one = watched; one < watched + count && told < request->room; one++) {
    struct interest *interest = &poller->interests[one->fd];
    struct open_file *file = one->revents & ~POLLNVAL ? file_of(poller, one->fd) : 0;
    if (!file || interest->is_disabled) continue;
    interest->is_disabled = interest->event.events & EPOLLONESHOT;
    if (interest->event.events & EPOLLET) spend(file, one, interest->event.events);
    request->events[told++] = (struct epoll_event){one->revents, interest->event.data};
    poller->turn = one->fd + 1;
  }
  return told ?: -EAGAIN;
}

static long refuse(struct open_file *file, void *buffer, unsigned long size, bool is_writing) { return -EINVAL; }

static int events_of(struct open_file *file) {
  return look(&(struct request){file->poller}, &(struct wait){0}) > 0 ? READABLE : 0;
}

static const struct file_calls CALLS = {refuse, .events = events_of};

/* The system keeps a socket open for as long as a thread is polling it. */
static void wake_pollers(struct open_file *file) { tell_of_pipe(); }

static long create(int flags) {
  if (flags & ~EPOLL_CLOEXEC) return -EINVAL;
  struct open_file *file = __new_file(KIND_POLLER, O_RDWR, "");
  if (file) file->poller = (void *)ne_system_allocate_zeroed(0, sizeof *file->poller);
  if (!file || !file->poller) return ne_core_free(0, file), -ENOMEM;
  file->calls = &CALLS;
  return __add_descriptor(file, flags);
}

static long control(int poller_fd, int operation, int fd, const struct epoll_event *event) {
  OPEN_FILE(owner, poller_fd);
  OPEN_FILE(file, fd);
  if (!file->calls && file->kind != KIND_STANDARD) return -EPERM;
  if (owner->kind != KIND_POLLER || owner == file) return -EINVAL;
  if (operation < EPOLL_CTL_ADD || operation > EPOLL_CTL_MOD) return -EINVAL;
  /* Only an older one may go into a newer, so that there can be no circle. */
  if (file->kind == KIND_POLLER && file->serial > owner->serial) return -ELOOP;
  struct poller *poller = owner->poller;
  LOCKED(lock);
  if ((operation == EPOLL_CTL_ADD) == !!file_of(poller, fd)) return operation == EPOLL_CTL_ADD ? -EEXIST : -ENOENT;
  if (operation != EPOLL_CTL_DEL && !event) return -EFAULT;
  if (operation == EPOLL_CTL_DEL) poller->interests[fd].serial = 0;
  else poller->interests[fd] = (struct interest){file->serial + 1, false, *event};
  if (file->kind == KIND_SOCKET) file->on_close = wake_pollers;
  if (fd >= poller->end) poller->end = fd + 1;
  __atomic_store_n(&file->spent_events, 0, __ATOMIC_SEQ_CST);
  tell_of_pipe();
  return 0;
}

static long wait_for_events(int fd, struct epoll_event *events, int room, int milliseconds, const sigset_t *mask) {
  OPEN_FILE(file, fd);
  if (file->kind != KIND_POLLER || room <= 0) return -EINVAL;
  struct request request = {file->poller, events, room, file, file->serial};
  return __keep_looking(look, &request, TIMEOUT_OF(milliseconds), mask ? mask->__bits : 0);
}

weak int epoll_create1(int flags) { return __syscall_ret(create(flags)); }
weak int epoll_create(int size) { return __syscall_ret(size > 0 ? create(0) : -EINVAL); }

weak int epoll_ctl(int poller, int operation, int fd, struct epoll_event *event) {
  return __syscall_ret(control(poller, operation, fd, event));
}

weak int epoll_pwait(int fd, struct epoll_event *events, int room, int milliseconds, const sigset_t *mask) {
  return __syscall_ret(wait_for_events(fd, events, room, milliseconds, mask));
}

weak int epoll_wait(int fd, struct epoll_event *events, int room, int milliseconds) {
  return __syscall_ret(wait_for_events(fd, events, room, milliseconds, 0));
}
