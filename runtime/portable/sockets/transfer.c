/* Sending and receiving, and waiting until either can be done. */
#include "portable/sockets/socket.h"

static uint64_t send(uint64_t *result, ne_core_stream *stream, const void *buffer, uint64_t size, ne_socket_flags flags,
                     ne_core_bool allow_blocking, const ne_socket_address *to) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket < 0 || !require(result, (buffer || !size) && flags <= ne_socket_flags_urgent && (!to || is_address(to))))
    return 0;
  int64_t sent;
  do sent = __ne_os_send(socket, buffer, size, flags, to);
  while (__ne_must_retry(sent, allow_blocking, socket, ne_socket_events_writable));
  return __ne_report_socket(result, sent) ? (uint64_t)sent : 0;
}
ENTRY(ne_socket_send, send);

static uint64_t receive(uint64_t *result, ne_core_stream *stream, void *buffer, uint64_t size, ne_socket_flags flags,
                        ne_core_bool allow_blocking, ne_socket_address *from) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket < 0 || !require(result, (buffer || !size) && flags <= ne_socket_flags_max)) return 0;
  int64_t received;
  do received = __ne_os_receive(socket, buffer, size, flags, from);
  while (__ne_must_retry(received, allow_blocking, socket, ne_socket_events_readable));
  return __ne_report_socket(result, received) ? (uint64_t)received : 0;
}
ENTRY(ne_socket_receive, receive);

/* As for any stream, having to wait is no error, and what was moved before one is counted. */
static uint64_t transfer(uint64_t *result, ne_core_stream *self, bool writing, uint8_t *buffer, uint64_t size,
                         bool blocking) {
  uint64_t code = NE_CORE_RESULT_SUCCESS, done = 0, moved = 1;
  for (; done < size && moved && (blocking || !done); done += moved) {
    moved = writing ? send(&code, self, buffer + done, size - done, 0, blocking, NULL)
                    : receive(&code, self, buffer + done, size - done, 0, blocking, NULL);
  }
  bool is_fine = code == NE_CORE_RESULT_SUCCESS || code == NE_SOCKET_RESULT_WOULD_BLOCK;
  report(result, is_fine ? NE_CORE_RESULT_SUCCESS : NE_CORE_RESULT_STREAM_ERROR);
  return done;
}

static uint64_t read(uint64_t *result, ne_core_stream *self, void *buffer, uint64_t size, ne_core_bool blocking) {
  return transfer(result, self, false, buffer, size, blocking);
}

static uint64_t write(uint64_t *result, ne_core_stream *self, const void *buffer, uint64_t size,
                      ne_core_bool blocking) {
  return transfer(result, self, true, (uint8_t *)buffer, size, blocking);
}

void __ne_start_socket(ne_core_stream *stream, int32_t socket) {
  __ne_start_stream(stream, &(StreamState){.file = socket, .reads = true, .writes = true, .owns_file = true});
  stream->read = read;
  stream->write = write;
}

static uint32_t wait(uint64_t *result, ne_socket_watch watches[], uint32_t count, uint64_t nanoseconds) {
  if (!require(result, (watches || !count) && count <= NE_SOCKET_MOST_WATCHES)) return 0;
  Watch asked[count + 1];
  for (uint32_t at = 0; at < count; at++) {
    asked[at] = (Watch){__ne_file_of(result, watches[at].stream), (uint16_t)watches[at].wanted};
    if (asked[at].file < 0) return 0;
  }
  int32_t ready = __ne_os_watch(asked, count, nanoseconds > INT64_MAX ? FOR_EVER : (int64_t)nanoseconds);
  if (!__ne_report_socket(result, ready)) return 0;
  for (uint32_t at = 0; at < count; at++) watches[at].happened = asked[at].happened;
  return (uint32_t)ready;
}
ENTRY(ne_socket_wait, wait);
