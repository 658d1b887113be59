/* fcntl() and ioctl(). */
#include "descriptors.h"

#include <sys/ioctl.h>
#include <unistd.h>

/* Only a shell can have opened a standard stream to append, and few programs care, so that is asked late. */
static int get_flags(struct open_file *file) {
  if (file->kind == KIND_STANDARD && can_write(file) && ne_system_is_appending(0, &file->stream)) file->appends = true;
  return file->flags | (file->appends ? O_APPEND : 0);
}

static long set_flags(struct open_file *file, int flags) {
  int changeable = O_APPEND | O_NONBLOCK, kept = get_flags(file) & ~changeable;
  if (file->appends && !(flags & O_APPEND)) return -EINVAL;
  file->flags = kept | (flags & changeable);
  return 0;
}

long __do_fcntl(int fd, int command, long argument) {
  OPEN_FILE(file, fd);
  switch (command) {
  case F_DUPFD: return __do_dup(fd, argument, 0);
  case F_DUPFD_CLOEXEC: return __do_dup(fd, argument, O_CLOEXEC);
  case F_GETFD: return *__close_on_exec(fd) ? FD_CLOEXEC : 0;
  case F_SETFD: *__close_on_exec(fd) = argument & FD_CLOEXEC; return 0;
  case F_GETFL: return get_flags(file);
  case F_SETFL: return set_flags(file, argument);
  default: return -EINVAL;
  }
}

static long count_available(int fd, struct open_file *file) {
  if (file->calls && file->calls->available) return file->calls->available(file);
  if (file->kind != KIND_FILE) return -ENOTTY;
  long left = file->stream.get_size(0, &file->stream) - __do_lseek(fd, 0, SEEK_CUR);
  return left < 0 ? 0 : left > INT_MAX ? INT_MAX : left;
}

long __do_ioctl(int fd, int request, void *argument) {
  OPEN_FILE(file, fd);
  int *number = argument;
  switch (request) {
  case FIOCLEX:
  case FIONCLEX: return __do_fcntl(fd, F_SETFD, request == FIOCLEX ? FD_CLOEXEC : 0);
  case FIONBIO: return set_flags(file, (get_flags(file) & ~O_NONBLOCK) | (*number ? O_NONBLOCK : 0));
  case FIONREAD: {
    long count = count_available(fd, file);
    if (count >= 0) *number = count;
    return count < 0 ? count : 0;
  }
  default: return -ENOTTY;
  }
}

/* Apart, since isatty() makes this request. No target tells the window's size, so it is the traditional one. */
long __do_window_size(int fd, void *argument) {
  OPEN_FILE(file, fd);
  if (!has_stream(file) || !ne_system_is_terminal(0, &file->stream)) return -ENOTTY;
  *(struct winsize *)argument = (struct winsize){.ws_row = 24, .ws_col = 80};
  return 0;
}
