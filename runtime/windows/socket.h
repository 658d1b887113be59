/* What the files that use Winsock share. */
#pragma once

#include "platform-sockets.h"
#include "windows/files.h"

#define WINSOCK(...) IMPORT("ws2_32", __VA_ARGS__)

enum { SOL_SOCKET = 0xffff, IPPROTO_IP = 0, IPPROTO_TCP = 6, IPPROTO_IPV6 = 41, SO_ERROR = 0x1007, IPV6_V6ONLY = 27 };

WINSOCK(int32_t, getsockopt, Handle socket, int32_t level, int32_t name, void *value, int32_t *size);
WINSOCK(int32_t, setsockopt, Handle socket, int32_t level, int32_t name, const void *value, int32_t size);
WINSOCK(int32_t, ioctlsocket, Handle socket, uint32_t request, int32_t *value);

/* What Linux would know of a socket, and Windows does not tell. */
typedef struct {
  enum : uint8_t { IDLE, LISTENING, CONNECTING, CONNECTED, LOST } phase;
  bool is_datagram, is_ipv6, reuses_address, has_finished_sending, has_seen_end;
  /* The next connect tells of a success. */
  bool has_news;
  /* Why connecting failed, until that has been told. */
  int16_t error;
} Socket;

extern Socket __ne_sockets[MOST_HANDLES];
static inline Socket *socket_of(int32_t socket) { return &__ne_sockets[socket / 4]; }

/* A negated Linux error number for one of Winsock's. */
int32_t __ne_socket_error(uint32_t error);
static inline int32_t checked(int32_t returned) { return returned < 0 ? __ne_socket_error(GetLastError()) : returned; }

/* A failure that no call has reported, or 0. */
int32_t __ne_pending_error(int32_t socket);

/* Finds out whether an attempt to connect has ended. */
Socket *__ne_settle(int32_t socket);

static inline int32_t take_error(Socket *state) { return __atomic_exchange_n(&state->error, 0, __ATOMIC_RELAXED); }
