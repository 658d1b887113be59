/* What the entries of ne_socket share. */
#pragma once

#include "platform-sockets.h"
#include "portable/streams/stream.h"

/* Takes what a platform call returned, reports it, and says whether it was a success. */
bool __ne_report_socket(uint64_t *result, int64_t outcome);

/* Reports why the program may not use the network, or returns true. */
bool __ne_may_use_network(uint64_t *result);

/* Makes a stream of a socket, which it then owns. */
void __ne_start_socket(ne_core_stream *stream, int32_t socket);

/* Whether a call that gave this outcome is to be made again, in which case it has waited for the event. */
bool __ne_must_retry(int64_t outcome, bool allow_blocking, int32_t socket, ne_socket_events event);

static inline bool is_address(const ne_socket_address *address) {
  return address && address->family < ne_socket_family_max;
}
