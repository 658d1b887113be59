/* Frames and answers about permissions, which run in order once main has returned. */
#include "ne_socket/ne_socket.h"
#include "lock.h"
#include "portable/entry.h"
#include "portable/heap/heap.h"
#include "portable/program/life.h"

/* One call's worth of callbacks, in one block, so that a request is queued whole or not at all. */
typedef struct Request Request;
struct Request {
  Request *next;
  ne_core_frame_callback on_frame;
  ne_core_permission_callback on_permission;
  const void *user_data;
  uint64_t count;
  uint64_t permissions[];
};

static Request *first, *last;
static Lock lock;

/* The manifest settled it before the program started, so there is never a prompt or a change. */
static ne_core_permission_state state_of(uint64_t permission) {
  Permission bit;
  switch (permission) {
    case NE_FILESYSTEM_PERMISSION: bit = PERMISSION_FILESYSTEM; break;
    case NE_SOCKET_PERMISSION: bit = PERMISSION_SOCKET; break;
    default: return ne_core_permission_state_invalid;
  }
  return has_permission(bit) ? ne_core_permission_state_granted : ne_core_permission_state_denied;
}

static Request *dequeue(void) {
  LOCKED(lock);
  Request *request = first;
  if (request) first = request->next;
  return request;
}

static void run_queue(void) {
  for (Request *request; (request = dequeue());) {
    if (request->on_frame) request->on_frame(NULL, request->user_data);
    for (uint64_t i = 0; i < request->count; i++) {
      ne_core_permission_state state = state_of(request->permissions[i]);
      request->on_permission(&(ne_core_permission_event){request->permissions[i], state, state}, request->user_data);
    }
    __ne_free(request);
  }
}

static Request *enqueue(uint64_t *result, uint64_t count, const void *user_data) {
  Request *request = count > UINT32_MAX ? NULL : __ne_allocate(sizeof *request + count * sizeof(uint64_t));
  report(result, request ? NE_CORE_RESULT_SUCCESS : NE_CORE_RESULT_ALLOCATION_FAILED);
  if (!request) return NULL;
  *request = (Request){.user_data = user_data, .count = count};
  if (first) last->next = request;
  else first = request;
  last = request;
  __ne_after_main = run_queue;
  return request;
}

static void request_frame(uint64_t *result, ne_core_frame_callback callback, const void *user_data) {
  if (!require(result, callback)) return;
  LOCKED(lock);
  Request *request = enqueue(result, 0, user_data);
  if (request) request->on_frame = callback;
}
ENTRY(ne_core_request_frame, request_frame);

static void request_permission(uint64_t *result, const uint64_t permissions[], uint64_t count, const char *message,
                               ne_core_permission_callback callback, const void *user_data) {
  if (!require(result, callback && (permissions || !count))) return;
  LOCKED(lock);
  Request *request = enqueue(result, count, user_data);
  if (!request) return;
  request->on_permission = callback;
  __builtin_memcpy(request->permissions, permissions, count * sizeof(uint64_t));
}
ENTRY(ne_core_request_permission, request_permission);

static void query_permission(uint64_t *result, uint64_t permission, ne_core_permission_callback callback,
                             const void *user_data) {
  request_permission(result, &permission, 1, NULL, callback, user_data);
}
ENTRY(ne_core_query_permission, query_permission);
