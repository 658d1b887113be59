/* Pipes from the program to itself, which is the only process there is. */
#include "descriptors.h"

#include <poll.h>
#include <signal.h>
#include <string.h>

#include "waiting.h"

/* Linux's. */
#define CAPACITY 65536

struct pipe {
  /* Null once that end is closed. */
  struct open_file *reader, *writer;
  unsigned long start, size;
  char ring[CAPACITY];
};

/* One for all pipes. Nothing is allocated under it, so a signal's handler may write to a pipe whatever it interrupts. */
static volatile int lock;

/* These two give -EAGAIN where they would have to wait. */
static long take_some(struct pipe *pipe, char *buffer, unsigned long size) {
  LOCKED(lock);
  if (size && !pipe->size && pipe->writer) return -EAGAIN;
  if (size > pipe->size) size = pipe->size;
  for (unsigned long at = 0; at < size; at++) buffer[at] = pipe->ring[pipe->start++ % CAPACITY];
  pipe->size -= size;
  if (size && pipe->writer) note_use(pipe->writer, POLLOUT);
  tell_of_pipe();
  return size;
}

static long put_some(struct pipe *pipe, const char *buffer, unsigned long size, bool is_whole) {
  LOCKED(lock);
  if (!pipe->reader) return -EPIPE;
  if (CAPACITY - pipe->size < (is_whole ? size : 1)) return -EAGAIN;
  if (size > CAPACITY - pipe->size) size = CAPACITY - pipe->size;
  for (unsigned long at = 0; at < size; at++) pipe->ring[(pipe->start + pipe->size++) % CAPACITY] = buffer[at];
  note_use(pipe->reader, POLLIN);
  tell_of_pipe();
  return size;
}

static long take(struct open_file *end, char *buffer, unsigned long size) {
  struct wait wait = {.deadline = FOR_EVER, .may_restart = true};
  long moved;
  while ((moved = take_some(end->pipe, buffer, size)) == -EAGAIN && !(moved = wait_for_change(end, &wait))) {}
  return moved;
}

/* Up to PIPE_BUF bytes go in whole or not at all. So does any write that could only wait for ever. */
static long put(struct open_file *end, const char *buffer, unsigned long size) {
  bool is_whole = size <= PIPE_BUF || (!__doze && !(end->flags & O_NONBLOCK));
  unsigned long done = 0;
  for (struct wait wait = {.deadline = FOR_EVER, .may_restart = true}; done < size;) {
    long moved = put_some(end->pipe, buffer + done, size - done, is_whole);
    if (moved == -EAGAIN) moved = wait_for_change(end, &wait);
    if (moved == -EPIPE) raise(SIGPIPE);
    if (moved < 0) return done ? (long)done : moved;
    done += moved;
  }
  return done;
}

static long move(struct open_file *end, void *buffer, unsigned long size, bool is_writing) {
  return is_writing ? put(end, buffer, size) : take(end, buffer, size);
}

static void close_end(struct open_file *end) {
  struct pipe *pipe = end->pipe;
  LOCK(&lock);
  *(can_read(end) ? &pipe->reader : &pipe->writer) = 0;
  UNLOCK(&lock);
  tell_of_pipe();
  if (!pipe->reader && !pipe->writer) ne_core_free(0, pipe);
}

static int events_of(struct open_file *end) {
  const struct pipe *pipe = end->pipe;
  if (can_read(end)) return (pipe->size ? POLLIN | POLLRDNORM : 0) | (pipe->writer ? 0 : POLLHUP);
  return (CAPACITY - pipe->size >= PIPE_BUF ? POLLOUT | POLLWRNORM : 0) | (pipe->reader ? 0 : POLLERR);
}

static long available(struct open_file *end) { return end->pipe->size; }

static const struct file_calls CALLS = {move, .events = events_of, .available = available};

long __do_pipe(int ends[2], int flags) {
  if (flags & ~(O_CLOEXEC | O_NONBLOCK)) return -EINVAL;
  LOCKED(__descriptor_lock);
  int reading = __unused_descriptor(0), writing = reading < 0 ? reading : __unused_descriptor(reading + 1);
  if (writing < 0) return writing;
  struct pipe *pipe = (void *)ne_system_allocate_zeroed(0, sizeof *pipe);
  struct open_file *reader = __new_file(KIND_PIPE, flags | O_RDONLY, "");
  struct open_file *writer = __new_file(KIND_PIPE, flags | O_WRONLY, "");
  if (!pipe || !reader || !writer) {
    ne_core_free(0, pipe);
    ne_core_free(0, reader);
    ne_core_free(0, writer);
    return -ENOMEM;
  }
  pipe->reader = reader, pipe->writer = writer;
  reader->pipe = writer->pipe = pipe;
  reader->on_close = writer->on_close = close_end;
  reader->calls = writer->calls = &CALLS;
  __set_descriptor(ends[0] = reading, reader, flags & O_CLOEXEC);
  __set_descriptor(ends[1] = writing, writer, flags & O_CLOEXEC);
  return 0;
}
