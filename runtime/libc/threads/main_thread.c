#include "thread.h"

struct thread __main_thread = {.musl = {.tid = __PROCESS_ID, .locale = &libc.global_locale}, .is_running = true};
_Thread_local struct thread *__self = &__main_thread;
_Thread_local volatile bool __takes_signals;

long __do_gettid(void) { return __self->musl.tid; }
