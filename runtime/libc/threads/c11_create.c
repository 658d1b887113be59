/* Apart from the rest of <threads.h>, which a program may use without having threads. */
#include <threads.h>

#include "thread.h"

struct call {
  thrd_start_t start;
  void *argument;
};

static void *run(void *given) {
  struct call call = *(struct call *)given;
  ne_core_free(0, given);
  return (void *)(intptr_t)call.start(call.argument);
}

weak int thrd_create(thrd_t *thread, thrd_start_t start, void *argument) {
  struct call *call = (void *)ne_core_allocate(0, sizeof *call);
  if (!call) return thrd_nomem;
  *call = (struct call){start, argument};
  if (!pthread_create(thread, 0, run, call)) return thrd_success;
  ne_core_free(0, call);
  return thrd_error;
}
