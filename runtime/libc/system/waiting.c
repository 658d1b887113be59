#include "waiting.h"

long (*__doze)(struct wait *wait);
void (*__look_for_signals)(void);
__typeof__(ne_socket_wait) __watch_sockets;
