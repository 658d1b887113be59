/* TCP and UDP, made to behave as on Linux. */
#include "windows/socket.h"

enum { AF_INET = 2, AF_INET6 = 23, MSG_OOB = 1, MSG_PEEK = 2, LARGEST_DATAGRAM = 65536 };
enum { EDESTADDRREQ = 89, EISCONN = 106, ENOTCONN, ESHUTDOWN };

typedef struct {
  uint16_t family, port;
  union {
    uint8_t ipv4[4];
    struct {
      uint32_t flow;
      uint8_t ipv6[16];
      uint32_t scope;
    };
  };
} Address;

WINSOCK(int32_t, WSAStartup, uint16_t version, void *about);
WINSOCK(Handle, WSASocketW, int32_t family, int32_t type, int32_t protocol, void *model, uint32_t group, uint32_t flags);
WINSOCK(int32_t, WSAIoctl, Handle socket, uint32_t request, const void *in, uint32_t in_size, void *out,
        uint32_t out_size, uint32_t *filled, Overlapped *overlapped, void *routine);
WINSOCK(int32_t, closesocket, Handle socket);
WINSOCK(int32_t, bind, Handle socket, const Address *address, int32_t size);
WINSOCK(int32_t, listen, Handle socket, int32_t backlog);
WINSOCK(Handle, accept, Handle socket, Address *peer, int32_t *size);
WINSOCK(int32_t, connect, Handle socket, const Address *address, int32_t size);
WINSOCK(int32_t, shutdown, Handle socket, int32_t direction);
WINSOCK(int32_t, getsockname, Handle socket, Address *address, int32_t *size);
WINSOCK(int32_t, getpeername, Handle socket, Address *address, int32_t *size);
WINSOCK(int32_t, sendto, Handle socket, const void *buffer, int32_t size, int32_t flags, const Address *to,
        int32_t to_size);
WINSOCK(int32_t, recvfrom, Handle socket, void *buffer, int32_t size, int32_t flags, Address *from, int32_t *from_size);

Socket __ne_sockets[MOST_HANDLES];

/* Winsock's numbers are BSD's plus 10000. From ENOTSOCK to ECONNREFUSED, Linux has the same order. */
int32_t __ne_socket_error(uint32_t error) {
  switch (error -= 10000) {
    case EINTR: case EBADF: case EACCES: case EINVAL: case EMFILE: return -(int32_t)error;
    case 35: return -EAGAIN;
    case 36: return -EINPROGRESS;
    case 37: return -EALREADY;
    case 38 ... 61: return -(int32_t)(error + 50);
    case 64 ... 65: return -(int32_t)(error + 48);
    default: return -EIO;
  }
}

static Address to_windows(const ne_socket_address *address) {
  Address made = {.port = __builtin_bswap16(address->port), .scope = address->scope};
  if (address->family == ne_socket_family_ipv6) made.family = AF_INET6, __builtin_memcpy(made.ipv6, address->bytes, 16);
  if (address->family == ne_socket_family_ipv4) made.family = AF_INET, __builtin_memcpy(made.ipv4, address->bytes, 4);
  return made;
}

/* To Linux, "every address" as a destination is this machine. */
static Address destination(const ne_socket_address *address) {
  Address made = to_windows(address);
  if (made.family == AF_INET && !made.flow) made.ipv4[0] = 127, made.ipv4[3] = 1;
  if (made.family == AF_INET6 && !__builtin_memcmp(made.ipv6, (uint8_t[16]){0}, 16)) made.ipv6[15] = 1;
  return made;
}

static ne_socket_address from_windows(const Address *address) {
  ne_socket_address made = {.port = __builtin_bswap16(address->port)};
  if (address->family == AF_INET) made.family = ne_socket_family_ipv4, __builtin_memcpy(made.bytes, address->ipv4, 4);
  if (address->family != AF_INET6) return made;
  made.family = ne_socket_family_ipv6, made.scope = address->scope;
  __builtin_memcpy(made.bytes, address->ipv6, 16);
  return made;
}

static Address any_address(const Socket *state) { return (Address){state->is_ipv6 ? AF_INET6 : AF_INET, .scope = 0}; }

static int32_t close_socket(int32_t socket) { return checked(closesocket(socket)); }

static int32_t adopt(Handle socket, Socket state) {
  enum : uint32_t { FIONBIO = 0x8004667e };
  if (socket == NO_HANDLE) return checked(-1);
  if (socket >= 4 * MOST_HANDLES) return closesocket(socket), -EMFILE;
  ioctlsocket(socket, FIONBIO, &(int32_t){true});
  __ne_close_socket = close_socket;
  *file_of((int32_t)socket) = (File){.kind = KIND_SOCKET};
  *socket_of((int32_t)socket) = state;
  return (int32_t)socket;
}

/* Linux tells only a connected socket that a datagram was refused. */
static void report_refusals(int32_t socket, Bool reports) {
  enum : uint32_t { SIO_UDP_CONNRESET = 0x9800000c };
  uint32_t filled;
  WSAIoctl(socket, SIO_UDP_CONNRESET, &reports, sizeof reports, NULL, 0, &filled, NULL, NULL);
}

int32_t __ne_os_has_sockets(void) { return true; }

int32_t __ne_os_open_socket(ne_socket_family family, ne_socket_protocol protocol) {
  enum { VERSION_2_2 = 0x202, STREAM = 1, DATAGRAM, OVERLAPPED = 1 };
  static volatile bool has_started;
  uint64_t about[64];
  if (!has_started) has_started = WSAStartup(VERSION_2_2, about) == 0;
  Socket state = {.is_datagram = protocol == ne_socket_protocol_udp, .is_ipv6 = family == ne_socket_family_ipv6};
  int32_t type = state.is_datagram ? DATAGRAM : STREAM;
  int32_t socket = adopt(WSASocketW(any_address(&state).family, type, 0, NULL, 0, OVERLAPPED), state);
  if (socket >= 0 && state.is_ipv6) setsockopt(socket, IPPROTO_IPV6, IPV6_V6ONLY, &(Bool){false}, sizeof(Bool));
  if (socket >= 0 && state.is_datagram) report_refusals(socket, false);
  return socket;
}

int32_t __ne_os_bind(int32_t socket, const ne_socket_address *address) {
  Address given = to_windows(address);
  return checked(bind(socket, &given, sizeof given));
}

int32_t __ne_os_listen(int32_t socket, int32_t backlog) {
  Socket *state = socket_of(socket);
  if (state->is_datagram) return -EOPNOTSUPP;
  /* Linux picks a port for one that has none. For any other this fails. */
  Address any = any_address(state);
  bind(socket, &any, sizeof any);
  int32_t outcome = checked(listen(socket, backlog));
  if (outcome == 0) state->phase = LISTENING;
  return outcome == -EISCONN ? -EINVAL : outcome;
}

int32_t __ne_os_accept(int32_t socket, ne_socket_address *peer) {
  Address taken;
  Socket state = *socket_of(socket);
  if (state.phase != LISTENING) return state.is_datagram ? -EOPNOTSUPP : -EINVAL;
  state.phase = CONNECTED;
  int32_t connection = adopt(accept(socket, &taken, &(int32_t){sizeof taken}), state);
  if (connection >= 0) *peer = from_windows(&taken);
  return connection;
}

int32_t __ne_os_connect(int32_t socket, const ne_socket_address *address) {
  Socket *state = __ne_settle(socket);
  if (state->phase == CONNECTING) return -EALREADY;
  if (state->error) return take_error(state);
  if (state->has_news) return state->has_news = false, 0;
  if (state->phase != IDLE && !state->is_datagram) return -EISCONN;
  Address given = address->family ? destination(address) : any_address(state);
  int32_t outcome = checked(connect(socket, &given, sizeof given));
  /* Wine says so once after an attempt that was refused. */
  if (outcome == -ECONNABORTED) outcome = checked(connect(socket, &given, sizeof given));
  if (state->is_datagram && !address->family) outcome = 0;
  if (outcome == 0) state->phase = address->family ? CONNECTED : IDLE;
  if (outcome == 0 && state->is_datagram) report_refusals(socket, state->phase == CONNECTED);
  if (outcome != -EAGAIN) return outcome;
  state->phase = CONNECTING;
  return -EINPROGRESS;
}

int32_t __ne_os_shut_down(int32_t socket, ne_socket_direction direction) {
  Socket *state = __ne_settle(socket);
  /* This is how one thread ends another's accept. Windows refuses it. */
  if (state->phase == LISTENING) return state->phase = direction == ne_socket_direction_send ? LISTENING : IDLE, 0;
  int32_t outcome = state->phase == CONNECTED ? checked(shutdown(socket, direction)) : -ENOTCONN;
  if (outcome == 0 && direction != ne_socket_direction_receive) state->has_finished_sending = true;
  if (outcome == 0 && direction != ne_socket_direction_send) state->has_seen_end = true;
  return outcome;
}

int32_t __ne_os_socket_address(int32_t socket, int32_t of_peer, ne_socket_address *address) {
  Socket *state = __ne_settle(socket);
  if (of_peer && state->phase != CONNECTED) return -ENOTCONN;
  Address taken = any_address(state);
  int32_t size = sizeof taken;
  int32_t outcome = checked(of_peer ? getpeername(socket, &taken, &size) : getsockname(socket, &taken, &size));
  *address = from_windows(&taken);
  /* It has no address yet. */
  return outcome == -EINVAL ? 0 : outcome;
}

/* Windows repeats that a connection was lost. Linux says so once, and from then on gives `at_the_end`. */
static int32_t as_on_linux(Socket *state, int32_t outcome, int32_t at_the_end) {
  if (outcome == -ESHUTDOWN) return at_the_end;
  if (outcome != -ECONNRESET && outcome != -ECONNABORTED) return outcome;
  if (state->is_datagram) return -ECONNREFUSED;
  state->phase = LOST;
  return outcome == -ECONNABORTED || state->has_seen_end ? at_the_end : outcome;
}

static int32_t message_flags(ne_socket_flags flags) {
  return (flags & ne_socket_flags_urgent ? MSG_OOB : 0) | (flags & ne_socket_flags_peek ? MSG_PEEK : 0);
}

int64_t __ne_os_send(int32_t socket, const void *buffer, uint64_t size, ne_socket_flags flags,
                     const ne_socket_address *to) {
  enum { PORTION = 1 << 20 };
  Socket *state = __ne_settle(socket);
  if (state->phase == CONNECTING) return -EAGAIN;
  if (state->phase != CONNECTED && !(state->is_datagram && to)) {
    return state->is_datagram ? -EDESTADDRREQ : take_error(state) ?: -EPIPE;
  }
  Address given = to ? destination(to) : any_address(state);
  /* Windows takes all that it is given, however much that is. */
  if (size > PORTION) size = PORTION;
  int32_t sent = sendto(socket, buffer, (int32_t)size, message_flags(flags & ~ne_socket_flags_peek),
                        to && state->is_datagram ? &given : NULL, sizeof given);
  return as_on_linux(state, checked(sent), -EPIPE);
}

/* Windows fails on one that does not fit, and does not say how large it was. */
static __attribute__((noinline)) int32_t receive_datagram(int32_t socket, void *buffer, uint64_t size, int32_t flags,
                                                          Address *from) {
  char whole[LARGEST_DATAGRAM];
  int32_t received = checked(recvfrom(socket, whole, sizeof whole, flags, from, &(int32_t){sizeof *from}));
  if (received > 0) __builtin_memcpy(buffer, whole, (uint64_t)received < size ? (uint64_t)received : size);
  /* It has no address yet, so nothing can have come. */
  return received == -EINVAL ? -EAGAIN : received;
}

int64_t __ne_os_receive(int32_t socket, void *buffer, uint64_t size, ne_socket_flags flags, ne_socket_address *from) {
  Socket *state = __ne_settle(socket);
  int32_t how = message_flags(flags), received;
  Address taken = {0};
  if (size > INT32_MAX) size = INT32_MAX;
  if (state->is_datagram) received = receive_datagram(socket, buffer, size, how, &taken);
  else if (state->phase == CONNECTED) received = checked(recvfrom(socket, buffer, (int32_t)size, how, NULL, NULL));
  else received = state->phase == LOST ? 0 : state->phase == CONNECTING ? -EAGAIN : take_error(state) ?: -ENOTCONN;
  if (!received && size && !state->is_datagram) state->has_seen_end = true;
  if (from) *from = from_windows(&taken);
  if (received > (int32_t)size && !(flags & ne_socket_flags_whole_size)) received = (int32_t)size;
  return as_on_linux(state, received, 0);
}
