/* What waits for the end of main, and for exit. Only the code that adds to these lists needs the heap, so a program
 * that adds nothing links none. */
#pragma once

#include "program.h"

/* Each runs the newest of its tasks, and says whether there was one. The second has all kinds to run. */
__attribute__((weak)) bool __ne_run_thread_destructor(void);
__attribute__((weak)) bool __ne_run_exit_task(void);

/* With threads, only the first to call this returns. */
__attribute__((weak)) void __ne_claim_exit(void);

/* What the program is exiting with. */
extern int32_t __ne_exit_code;

/* Set once a callback has been queued, or the first thread is unwinding. */
extern void (*__ne_after_main)(void);
