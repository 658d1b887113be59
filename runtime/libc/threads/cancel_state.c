/* What a thread says of its own cancellation. Parts of musl call these, so they link nothing more. */
#include "thread.h"

weak void pthread_testcancel(void) { is_cancelled(); }

weak int pthread_setcancelstate(int state, int *old) {
  if (state != PTHREAD_CANCEL_ENABLE && state != PTHREAD_CANCEL_DISABLE) return EINVAL;
  if (old) *old = __self->musl.canceldisable;
  __self->musl.canceldisable = state;
  if (__cancel_at_once) __cancel_at_once();
  return 0;
}

weak int pthread_setcanceltype(int type, int *old) {
  if (type != PTHREAD_CANCEL_DEFERRED && type != PTHREAD_CANCEL_ASYNCHRONOUS) return EINVAL;
  if (old) *old = __self->cancels_at_once;
  __self->cancels_at_once = type;
  if (__cancel_at_once) __cancel_at_once();
  return 0;
}
