#include <sched.h>

extern int running;
_Thread_local int own = 7;
static int starts;

/* Another thread must not get in before this is done. */
__attribute__((constructor)) static void start(void) { sched_yield(), starts++, running++; }
__attribute__((destructor)) static void stop(void) { running--; }
int is_ready(void) { return starts == 1; }
