/* Waiting for sockets. */
#include "windows/socket.h"

typedef struct {
  Handle socket;
  uint16_t wanted, happened;
} Poll;

WINSOCK(int32_t, WSAPoll, Poll *polls, uint32_t count, int32_t milliseconds);

enum { FAILED = 1, FINISHED = 2, WRITABLE = 0x10, READABLE = 0x100, URGENT = 0x200 };

int32_t __ne_pending_error(int32_t socket) {
  uint32_t error = 0;
  getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &(int32_t){sizeof error});
  return error ? __ne_socket_error(error) : 0;
}

Socket *__ne_settle(int32_t socket) {
  Socket *state = socket_of(socket);
  Poll poll = {socket, WRITABLE};
  if (state->phase != CONNECTING || WSAPoll(&poll, 1, 0) <= 0) return state;
  int32_t error = __ne_pending_error(socket);
  state->error = (int16_t)error;
  state->has_news = !error;
  state->phase = error ? IDLE : CONNECTED;
  return state;
}

static uint16_t events_of(int32_t socket, uint16_t happened) {
  enum { IS_OVER = ne_socket_events_readable | ne_socket_events_peer_finished };
  const Socket *state = happened ? __ne_settle(socket) : socket_of(socket);
  if (state->phase == IDLE && !state->is_datagram) {
    return ne_socket_events_writable | ne_socket_events_hung_up | (state->error ? ne_socket_events_error | IS_OVER : 0);
  }
  if (state->phase == LOST) return IS_OVER | ne_socket_events_writable | ne_socket_events_hung_up;
  if (state->has_seen_end) happened |= FINISHED;
  /* To Windows a peer that has finished sending has hung up. To Linux both sides must have. */
  bool has_hung_up = happened & FINISHED && (happened & FAILED || state->has_finished_sending);
  return (happened & READABLE ? ne_socket_events_readable : 0) | (happened & URGENT ? ne_socket_events_urgent : 0) |
         (happened & WRITABLE ? ne_socket_events_writable : 0) | (happened & FAILED ? ne_socket_events_error : 0) |
         (happened & FINISHED ? IS_OVER : 0) | (has_hung_up ? ne_socket_events_hung_up : 0);
}

static int32_t report(Watch *watches, const Poll *polls, uint32_t count) {
  int32_t ready = 0;
  for (Watch *watch = watches; watch < watches + count; watch++) {
    uint16_t events = watch->file == STANDARD_INPUT ? (uint16_t)__ne_os_ready(STANDARD_INPUT, false, 0)
                                                    : events_of(watch->file, polls++->happened);
    watch->happened = events & (watch->wanted | ne_socket_events_error | ne_socket_events_hung_up);
    ready += watch->happened != 0;
  }
  return ready;
}

/* Neither a signal nor standard input can end Windows' wait, so it is kept short if either may come. Nor can another
 * thread's shutdown. */
int32_t __ne_os_watch(Watch *watches, uint32_t count, int64_t patience) {
  enum { SHORT = 10 * MILLISECOND, LONG = 100 * MILLISECOND };
  Poll polls[count + 1];
  uint32_t sockets = 0;
  for (const Watch *watch = watches; watch < watches + count; watch++) {
    if (watch->file == STANDARD_INPUT) continue;
    polls[sockets++] = (Poll){watch->file, (watch->wanted & ne_socket_events_readable ? READABLE : 0) |
                                               (watch->wanted & ne_socket_events_urgent ? URGENT : 0) |
                                               (watch->wanted & ne_socket_events_writable ? WRITABLE : 0)};
  }
  uint64_t time = report(watches, polls, count) ? 0 : sockets < count || __ne_handle_signals ? SHORT : LONG;
  if (time > (uint64_t)patience) time = (uint64_t)patience;
  int32_t found = sockets ? checked(WSAPoll(polls, sockets, (int32_t)((time + MILLISECOND - 1) / MILLISECOND))) : 0;
  if (found < 0) return found;
  int32_t ready = report(watches, polls, count);
  /* Windows had nothing to wait for, or stopped for something that is not wanted, and would do so again at once. */
  if (!ready && time && (found || !sockets)) __ne_pause(time < SHORT ? time : SHORT);
  handle_signals();
  return ready;
}
