/* Whether the network may be used, and how its calls end. */
#include "portable/sockets/socket.h"
#include "program.h"

static uint64_t socket_code(int32_t error_number) {
  switch (error_number) {
    case EDENIED: return NE_CORE_RESULT_PERMISSION_DENIED;
    case ENOSYS:
    case ENOPROTOOPT:
    case EAFNOSUPPORT: return NE_CORE_RESULT_NOT_SUPPORTED;
    case EINVAL: return NE_CORE_RESULT_INVALID_PARAMETER;
    case EAGAIN:
    case EALREADY:
    case EINPROGRESS: return NE_SOCKET_RESULT_WOULD_BLOCK;
    case EADDRINUSE: return NE_SOCKET_RESULT_ADDRESS_IN_USE;
    case ECONNREFUSED: return NE_SOCKET_RESULT_CONNECTION_REFUSED;
    case EPIPE:
    case ECONNABORTED:
    case ECONNRESET: return NE_SOCKET_RESULT_CONNECTION_LOST;
    case ENETUNREACH:
    case EHOSTUNREACH:
    case ETIMEDOUT: return NE_SOCKET_RESULT_UNREACHABLE;
    default: return NE_SOCKET_RESULT_ERROR;
  }
}

bool __ne_report_socket(uint64_t *result, int64_t outcome) {
  if (outcome < 0) __ne_fail(result, socket_code((int32_t)-outcome), (int32_t)-outcome);
  else succeed(result);
  return outcome >= 0;
}

bool __ne_may_use_network(uint64_t *result) {
  int32_t refusal = has_permission(PERMISSION_SOCKET) ? 0 : -EDENIED;
  return __ne_report_socket(result, __ne_os_has_sockets() ? refusal : -ENOSYS);
}

bool __ne_must_retry(int64_t outcome, bool allow_blocking, int32_t socket, ne_socket_events event) {
  if (!allow_blocking || socket_code((int32_t)-outcome) != NE_SOCKET_RESULT_WOULD_BLOCK) return false;
  __ne_os_watch(&(Watch){socket, event}, 1, FOR_EVER);
  return true;
}

static ne_core_bool supported(uint64_t *result) {
  succeed(result);
  return __ne_os_has_sockets();
}
ENTRY(ne_socket_supported, supported);
