/* ne_socket: TCP and UDP, over IPv4 and IPv6. The conventions are ne_core's.
 *
 * A socket is a stream that offers read, write, flush and free. Opening one needs NE_SOCKET_PERMISSION, which the app's
 * manifest grants. On Wasm ne_socket_supported is false, and every call is NOT_SUPPORTED. */
#ifndef NE_SOCKET_H
#define NE_SOCKET_H

#include "../ne_core/ne_core.h"

#define NE_SOCKET_PERMISSION NE_CORE_UINT64(0x568aa5df27bdc845)

/* ne_system_get_error_number tells more. */
#define NE_SOCKET_RESULT_ERROR NE_CORE_UINT64(0x2309e732d5601a48)
/* The call would have to wait, and blocking was not allowed. */
#define NE_SOCKET_RESULT_WOULD_BLOCK NE_CORE_UINT64(0xeb60084dbc7b438a)
#define NE_SOCKET_RESULT_ADDRESS_IN_USE NE_CORE_UINT64(0xf172061784fbae5d)
#define NE_SOCKET_RESULT_CONNECTION_REFUSED NE_CORE_UINT64(0x38a39af59960d339)
#define NE_SOCKET_RESULT_CONNECTION_LOST NE_CORE_UINT64(0x3692f456f88bb502)
#define NE_SOCKET_RESULT_UNREACHABLE NE_CORE_UINT64(0xc0f74ab6e2e6c4e6)

NE_CORE_API ne_core_bool (*ne_socket_supported)(uint64_t *result);

typedef enum ne_socket_family {
  ne_socket_family_none,
  ne_socket_family_ipv4,
  ne_socket_family_ipv6,
  ne_socket_family_max
} ne_socket_family;

typedef enum ne_socket_protocol { ne_socket_protocol_tcp, ne_socket_protocol_udp, ne_socket_protocol_max } ne_socket_protocol;

typedef struct ne_socket_address {
  ne_socket_family family;
  /* In the order in which they are written, so 127.0.0.1 is {127, 0, 0, 1}. All zeros is every address of the machine. */
  uint8_t bytes[16];
  /* An ordinary number. Binding to 0 picks a free one. */
  uint16_t port;
  /* The interface of a link-local IPv6 address, or 0. */
  uint32_t scope;
} ne_socket_address;

/* ---- Connections ---- */

NE_CORE_API void (*ne_socket_open)(uint64_t *result, ne_socket_family family, ne_socket_protocol protocol,
                                   ne_core_stream *socket_out);

NE_CORE_API void (*ne_socket_bind)(uint64_t *result, ne_core_stream *socket, const ne_socket_address *address);

/* `backlog` is about how many connections may wait to be accepted. */
NE_CORE_API void (*ne_socket_listen)(uint64_t *result, ne_core_stream *socket, uint32_t backlog);

/* `peer_out` may be null. */
NE_CORE_API void (*ne_socket_accept)(uint64_t *result, ne_core_stream *socket, ne_core_bool allow_blocking,
                                     ne_core_stream *connection_out, ne_socket_address *peer_out);

/* After WOULD_BLOCK the attempt goes on: once the socket is writable, the same call tells how it ended.
 * For UDP this only chooses the peer, and the family `none` forgets it. */
NE_CORE_API void (*ne_socket_connect)(uint64_t *result, ne_core_stream *socket, const ne_socket_address *address,
                                      ne_core_bool allow_blocking);

typedef enum ne_socket_direction {
  ne_socket_direction_receive,
  ne_socket_direction_send,
  ne_socket_direction_both,
  ne_socket_direction_max
} ne_socket_direction;

NE_CORE_API void (*ne_socket_shut_down)(uint64_t *result, ne_core_stream *socket, ne_socket_direction direction);

/* The socket's own address, or its peer's. */
NE_CORE_API void (*ne_socket_get_address)(uint64_t *result, const ne_core_stream *socket, ne_core_bool of_peer,
                                          ne_socket_address *address_out);

/* ---- Data ---- */

typedef enum ne_socket_flags {
  ne_socket_flags_none = 0,
  /* TCP's one byte of urgent data. */
  ne_socket_flags_urgent = 1,
  /* Receiving leaves the data there. */
  ne_socket_flags_peek = 2,
  /* Receiving returns a datagram's whole size, even if less of it fitted. For UDP only. */
  ne_socket_flags_whole_size = 4,
  ne_socket_flags_max = 7
} ne_socket_flags;

/* Sends one datagram, or as much as TCP has room for, and returns the bytes sent. A null `to` is the peer. */
NE_CORE_API uint64_t (*ne_socket_send)(uint64_t *result, ne_core_stream *socket, const void *buffer, uint64_t size,
                                       ne_socket_flags flags, ne_core_bool allow_blocking, const ne_socket_address *to);

/* Receives one datagram, or what TCP has, where 0 is the end. `from_out` may be null; for TCP its family is `none`. */
NE_CORE_API uint64_t (*ne_socket_receive)(uint64_t *result, ne_core_stream *socket, void *buffer, uint64_t size,
                                          ne_socket_flags flags, ne_core_bool allow_blocking,
                                          ne_socket_address *from_out);

/* ---- Waiting ---- */

/* Bits, numbered as poll() numbers them. `error` and `hung_up` are reported whether or not they are wanted. */
typedef enum ne_socket_events {
  ne_socket_events_readable = 1,
  ne_socket_events_urgent = 2,
  ne_socket_events_writable = 4,
  ne_socket_events_error = 8,
  ne_socket_events_hung_up = 16,
  ne_socket_events_peer_finished = 0x2000
} ne_socket_events;

typedef struct ne_socket_watch {
  /* A socket, or standard input. */
  const ne_core_stream *stream;
  uint32_t wanted, happened;
} ne_socket_watch;

#define NE_SOCKET_MOST_WATCHES 4096
#define NE_SOCKET_FOR_EVER NE_CORE_UINT64(0xffffffffffffffff)

/* Waits until something happens, or for about this long. Returns to how many it did. A signal may end it early. */
NE_CORE_API uint32_t (*ne_socket_wait)(uint64_t *result, ne_socket_watch watches[], uint32_t count,
                                       uint64_t nanoseconds);

/* ---- Options ---- */

/* Each is Linux's level, times 256, plus Linux's number, and has the meaning that it has there. */
typedef enum ne_socket_option {
  ne_socket_option_type_of_service = 0x0001,
  ne_socket_option_time_to_live = 0x0002,
  ne_socket_option_multicast_time_to_live = 0x0021,
  ne_socket_option_multicast_loop = 0x0022,

  ne_socket_option_reuse_address = 0x0102,
  /* Only to be read, which clears it: the errno value of a failure that no call has reported. */
  ne_socket_option_error = 0x0104,
  ne_socket_option_broadcast = 0x0106,
  ne_socket_option_send_buffer = 0x0107,
  ne_socket_option_receive_buffer = 0x0108,
  ne_socket_option_keep_alive = 0x0109,
  ne_socket_option_urgent_inline = 0x010a,
  /* In seconds, or -1 for off. */
  ne_socket_option_linger = 0x010d,
  ne_socket_option_reuse_port = 0x010f,
  /* Only to be read. */
  ne_socket_option_is_listening = 0x011e,

  ne_socket_option_no_delay = 0x0601,
  ne_socket_option_segment_size = 0x0602,
  ne_socket_option_cork = 0x0603,
  ne_socket_option_keep_alive_idle = 0x0604,
  ne_socket_option_keep_alive_interval = 0x0605,
  ne_socket_option_keep_alive_count = 0x0606,
  ne_socket_option_defer_accept = 0x0609,
  ne_socket_option_quick_acknowledge = 0x060c,
  ne_socket_option_user_timeout = 0x0612,

  ne_socket_option_ipv6_hops = 0x2910,
  ne_socket_option_ipv6_multicast_interface = 0x2911,
  ne_socket_option_ipv6_multicast_hops = 0x2912,
  ne_socket_option_ipv6_multicast_loop = 0x2913,
  ne_socket_option_ipv6_only = 0x291a,
  ne_socket_option_ipv6_traffic_class = 0x2943,

  /* Ours, and only to be read: the bytes that can be received now. */
  ne_socket_option_available = 0x10000
} ne_socket_option;

/* One that the system lacks is NOT_SUPPORTED. */
NE_CORE_API int32_t (*ne_socket_get_option)(uint64_t *result, ne_core_stream *socket, ne_socket_option option);
NE_CORE_API void (*ne_socket_set_option)(uint64_t *result, ne_core_stream *socket, ne_socket_option option,
                                         int32_t value);

/* Joins or leaves a multicast group, on the interface that has `local`'s scope or else its IPv4 address. With neither,
 * the system chooses. */
NE_CORE_API void (*ne_socket_set_membership)(uint64_t *result, ne_core_stream *socket, const ne_socket_address *group,
                                             const ne_socket_address *local, ne_core_bool is_member);

/* ---- Names. Looking one up is a library's work, such as libc's getaddrinfo. This is what it needs to know. ---- */

typedef enum ne_socket_name_file {
  ne_socket_name_file_hosts,
  ne_socket_name_file_resolver,
  ne_socket_name_file_services,
  ne_socket_name_file_max
} ne_socket_name_file;

/* The text of /etc/hosts, /etc/resolv.conf or /etc/services, as it was when the program started. It is empty if the
 * machine has none. Needs the permission. Do not free it. */
NE_CORE_API const char *(*ne_socket_get_name_file)(uint64_t *result, ne_socket_name_file file, uint64_t *size_out);

#endif
