/* Opening sockets, joining them up, and their options. */
#include "portable/sockets/socket.h"

static void open_socket(uint64_t *result, ne_socket_family family, ne_socket_protocol protocol, ne_core_stream *out) {
  if (!__ne_may_use_network(result)) return;
  if (!require(result, out && family && family < ne_socket_family_max && protocol < ne_socket_protocol_max)) return;
  int32_t socket = __ne_os_open_socket(family, protocol);
  if (__ne_report_socket(result, socket)) __ne_start_socket(out, socket);
}
ENTRY(ne_socket_open, open_socket);

static void bind(uint64_t *result, ne_core_stream *stream, const ne_socket_address *address) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket >= 0 && require(result, is_address(address))) __ne_report_socket(result, __ne_os_bind(socket, address));
}
ENTRY(ne_socket_bind, bind);

static void listen(uint64_t *result, ne_core_stream *stream, uint32_t backlog) {
  int32_t socket = __ne_file_of(result, stream);
  if (backlog > INT32_MAX) backlog = INT32_MAX;
  if (socket >= 0) __ne_report_socket(result, __ne_os_listen(socket, (int32_t)backlog));
}
ENTRY(ne_socket_listen, listen);

static void accept(uint64_t *result, ne_core_stream *stream, ne_core_bool allow_blocking, ne_core_stream *out,
                   ne_socket_address *peer_out) {
  int32_t socket = __ne_file_of(result, stream), connection;
  if (socket < 0 || !require(result, out)) return;
  ne_socket_address peer;
  do connection = __ne_os_accept(socket, &peer);
  while (__ne_must_retry(connection, allow_blocking, socket, ne_socket_events_readable));
  if (!__ne_report_socket(result, connection)) return;
  __ne_start_socket(out, connection);
  if (peer_out) *peer_out = peer;
}
ENTRY(ne_socket_accept, accept);

static void connect(uint64_t *result, ne_core_stream *stream, const ne_socket_address *address,
                    ne_core_bool allow_blocking) {
  int32_t socket = __ne_file_of(result, stream), outcome;
  if (socket < 0 || !require(result, is_address(address))) return;
  do outcome = __ne_os_connect(socket, address);
  while (__ne_must_retry(outcome, allow_blocking, socket, ne_socket_events_writable));
  __ne_report_socket(result, outcome);
}
ENTRY(ne_socket_connect, connect);

static void shut_down(uint64_t *result, ne_core_stream *stream, ne_socket_direction direction) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket < 0 || !require(result, direction < ne_socket_direction_max)) return;
  __ne_report_socket(result, __ne_os_shut_down(socket, direction));
}
ENTRY(ne_socket_shut_down, shut_down);

static void get_address(uint64_t *result, const ne_core_stream *stream, ne_core_bool of_peer, ne_socket_address *out) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket >= 0 && require(result, out)) __ne_report_socket(result, __ne_os_socket_address(socket, of_peer, out));
}
ENTRY(ne_socket_get_address, get_address);

static int32_t get_option(uint64_t *result, ne_core_stream *stream, ne_socket_option option) {
  int32_t socket = __ne_file_of(result, stream), value;
  return socket >= 0 && __ne_report_socket(result, __ne_os_get_option(socket, option, &value)) ? value : 0;
}
ENTRY(ne_socket_get_option, get_option);

static void set_option(uint64_t *result, ne_core_stream *stream, ne_socket_option option, int32_t value) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket >= 0) __ne_report_socket(result, __ne_os_set_option(socket, option, value));
}
ENTRY(ne_socket_set_option, set_option);

static void set_membership(uint64_t *result, ne_core_stream *stream, const ne_socket_address *group,
                           const ne_socket_address *local, ne_core_bool is_member) {
  int32_t socket = __ne_file_of(result, stream);
  if (socket < 0 || !require(result, is_address(group) && group->family && is_address(local))) return;
  __ne_report_socket(result, __ne_os_set_membership(socket, group, local, is_member));
}
ENTRY(ne_socket_set_membership, set_membership);
