/* ne_socket with no libc. It prints how far it got, or the line of the check that failed. */
#include "ne_io/ne_io.h"
#include "ne_socket/ne_socket.h"

static uint64_t result;

#define GIVES(code, call) \
  if ((call), result != code) return __LINE__
#define WORKS(call) GIVES(NE_CORE_RESULT_SUCCESS, call)
#define CHECK(condition) \
  if (!(condition)) return __LINE__

static void say(const char *word, uint64_t size) {
  ne_core_stream output;
  ne_io_get_output(NULL, &output);
  output.write(NULL, &output, word, size, NE_CORE_TRUE);
}

static void on_permission(const ne_core_permission_event *event, const void *data) {
  if (event->current_state == ne_core_permission_state_granted) say(" granted", 8);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  ne_core_stream listener, client, server;
  ne_socket_address address = {ne_socket_family_ipv4, {127, 0, 0, 1}}, peer;
  char text[8];
  ne_core_query_permission(NULL, NE_SOCKET_PERMISSION, on_permission, NULL);
  ne_socket_open(&result, address.family, ne_socket_protocol_tcp, &listener);
  if (!ne_socket_supported(NULL)) return say("unsupported", 11), result != NE_CORE_RESULT_NOT_SUPPORTED;
  if (result == NE_CORE_RESULT_PERMISSION_DENIED) {
    GIVES(NE_CORE_RESULT_PERMISSION_DENIED, ne_socket_get_name_file(&result, ne_socket_name_file_hosts, &(uint64_t){0}));
    return say("denied", 6), 0;
  }
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_socket_open(&result, ne_socket_family_max, 0, &client));
  WORKS(ne_socket_bind(&result, &listener, &address));
  WORKS(ne_socket_get_address(&result, &listener, NE_CORE_FALSE, &address));
  WORKS(ne_socket_open(&result, address.family, ne_socket_protocol_tcp, &client));
  GIVES(NE_SOCKET_RESULT_CONNECTION_REFUSED, ne_socket_connect(&result, &client, &address, NE_CORE_TRUE));
  WORKS(ne_socket_listen(&result, &listener, 1));
  GIVES(NE_SOCKET_RESULT_WOULD_BLOCK, ne_socket_accept(&result, &listener, NE_CORE_FALSE, &server, NULL));
  WORKS(ne_socket_connect(&result, &client, &address, NE_CORE_TRUE));
  WORKS(ne_socket_accept(&result, &listener, NE_CORE_TRUE, &server, &peer));
  CHECK(peer.bytes[0] == 127 && peer.port != address.port);
  WORKS(ne_socket_set_option(&result, &client, ne_socket_option_no_delay, 1));
  CHECK(ne_socket_get_option(&result, &client, ne_socket_option_no_delay) == 1);

  CHECK(server.read(&result, &server, text, sizeof text, NE_CORE_FALSE) == 0 && result == NE_CORE_RESULT_SUCCESS);
  CHECK(client.write(&result, &client, "joined", 6, NE_CORE_TRUE) == 6);
  WORKS(ne_socket_shut_down(&result, &client, ne_socket_direction_send));
  ne_socket_watch watches[] = {{&listener, ne_socket_events_readable}, {&server, ne_socket_events_readable}};
  CHECK(ne_socket_wait(&result, watches, 2, NE_SOCKET_FOR_EVER) == 1 && watches[1].happened == ne_socket_events_readable);
  say(text, server.read(&result, &server, text, sizeof text, NE_CORE_TRUE));
  WORKS(server.free(&result, &server));
  return 0;
}
