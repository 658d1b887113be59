/* What portable/sockets needs from an operating system, on the terms of platform.h.
 *
 * A socket is a file to __ne_os_close. No call but __ne_os_watch ever waits: the others give EAGAIN. None raises a signal.
 * The permission has been checked, and every enum but an option is in range. */
#pragma once

#include "ne_socket/ne_socket.h"
#include "platform.h"

int32_t __ne_os_has_sockets(void);
int32_t __ne_os_open_socket(ne_socket_family family, ne_socket_protocol protocol);
int32_t __ne_os_bind(int32_t socket, const ne_socket_address *address);
int32_t __ne_os_listen(int32_t socket, int32_t backlog);
int32_t __ne_os_accept(int32_t socket, ne_socket_address *peer);
/* EINPROGRESS, and then EALREADY until the socket is writable or has failed. The next call gives the outcome. */
int32_t __ne_os_connect(int32_t socket, const ne_socket_address *address);
int32_t __ne_os_shut_down(int32_t socket, ne_socket_direction direction);
int32_t __ne_os_socket_address(int32_t socket, int32_t of_peer, ne_socket_address *address);

/* `to` and `from` may be null. */
int64_t __ne_os_send(int32_t socket, const void *buffer, uint64_t size, ne_socket_flags flags,
                     const ne_socket_address *to);
int64_t __ne_os_receive(int32_t socket, void *buffer, uint64_t size, ne_socket_flags flags, ne_socket_address *from);

/* The events are ne_socket_events. The file is a socket or standard input. */
typedef struct {
  int32_t file;
  uint16_t wanted, happened;
} Watch;
/* Returns to how many something happened. It may give up early. `patience` is as for __ne_os_ready. */
int32_t __ne_os_watch(Watch *watches, uint32_t count, int64_t patience);

/* ENOPROTOOPT for an option that ne_socket.h or the system lacks. */
int32_t __ne_os_get_option(int32_t socket, ne_socket_option option, int32_t *value);
int32_t __ne_os_set_option(int32_t socket, ne_socket_option option, int32_t value);
int32_t __ne_os_set_membership(int32_t socket, const ne_socket_address *group, const ne_socket_address *local,
                               int32_t is_member);

/* Returns the size of the text, which is in Unix's format and lasts as long as the program. */
int64_t __ne_os_name_file(ne_socket_name_file file, const char **text);
