/* What poll(), select() and epoll share. */
#pragma once

#include "descriptors.h"

#include <poll.h>

#include "waiting.h"

#define READABLE (POLLIN | POLLRDNORM)
#define WRITABLE (POLLOUT | POLLWRNORM)

/* Counts what is ready, after waiting a while if nothing is. Gives -EAGAIN if it is to be called again. */
hidden long __poll_once(struct pollfd *watched, unsigned long count, struct wait *wait);

/* Calls `look` until it gives anything but -EAGAIN, with this mask of signals if there is one. */
typedef long look_function(void *context, struct wait *wait);
hidden long __keep_looking(look_function *look, void *context, const struct timespec *timeout,
                           const unsigned long *mask);

/* Null is no limit, as a negative count of milliseconds is. */
#define TIMEOUT_OF(milliseconds) \
  (milliseconds < 0 ? 0 : &(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L})
