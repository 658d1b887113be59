#include "thread.h"

enum { NOT_BEGUN, RUNNING, WAITED_FOR, DONE };

/* Those that this thread is running, in case it ends before they do. Any deeper than this go unnoted. */
enum { MOST_NOTED = 4 };
static _Thread_local _Atomic unsigned *running[MOST_NOTED];
static _Thread_local int depth;

/* In once_call.c, which alone is built again for programs with exceptions: one that throws leaves `*is_done` false. */
hidden void __call_to_end(void (*function)(void), bool *is_done);

static void conclude(_Atomic unsigned *word, bool is_done) {
  if (EXCHANGE(word, is_done ? DONE : NOT_BEGUN) == WAITED_FOR) wake_at(word, INT_MAX);
}

void __abandon_once(void) {
  while (depth)
    if (--depth < MOST_NOTED) conclude(running[depth], false);
}

static void run(_Atomic unsigned *word, void (*initialise)(void)) {
  if (depth++ < MOST_NOTED) running[depth - 1] = word;
  bool is_done = false;
  __call_to_end(initialise, &is_done);
  depth--;
  conclude(word, is_done);
}

weak int pthread_once(pthread_once_t *once, void (*initialise)(void)) {
  _Atomic unsigned *word = (_Atomic unsigned *)once;
  for (unsigned state; (state = *word) != DONE;) {
    if (!REPLACE(word, &state, state == NOT_BEGUN ? RUNNING : WAITED_FOR)) continue;
    if (state == NOT_BEGUN) return run(word, initialise), 0;
    __wait_at(word, WAITED_FOR, NO_LIMIT);
  }
  return 0;
}
