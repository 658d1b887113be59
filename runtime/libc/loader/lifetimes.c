/* Starting a library, and ending it at dlclose or at exit. */
#include <stdlib.h>

#include "library.h"

extern char **__environ;
int __cxa_atexit(void (*run)(void *), void *data, void *library);
int __cxa_thread_atexit(void (*run)(void *), void *data, void *library);

/* The runtime's list holds it too, so that at exit it keeps its place among the program's own. */
struct Handler {
  Handler *next;
  void (*run)(void *);
  void *data;
};

static int program_argc;
static char **program_argv;

__attribute__((constructor(0))) static void keep_arguments(int argc, char **argv) {
  program_argc = argc;
  program_argv = argv;
}

/* By rising priority and then by position, or for destructors in the reverse order. */
static void run_records(const Library *library, Step step) {
  int64_t count = library->records_end - library->records;
  for (uint64_t rank = 0, next; rank != UINT64_MAX; rank = next) {
    next = UINT64_MAX;
    for (int64_t i = 0; i < count; i++) {
      const Record *record = &library->records[step == DESTROY ? count - 1 - i : i];
      uint32_t own = step == DESTROY ? ~record->priority : record->priority;
      if (!record->run || record->step != step) continue;
      if (own == rank) record->run(program_argc, program_argv, __environ);
      else if (own > rank && own < next) next = own;
    }
  }
}

/* `is_started` is set first, since libraries may use each other, and a constructor may open its own. */
void __dl_start(Library *library) {
  if (is_resident(library) || !library->loaded_at || library->is_started) return;
  library->is_started = true;
  if (library->has_run) run_records(library, RESET);
  library->has_run = true;
  int count = 0;
  while (library->needs[count]) count++;
  while (count--) __dl_start(library->needs[count]);
  for (const Import *import = library->imports; import->name; import++) {
    Library *provider = import->provider;
    bool needs_this = false;
    for (int i = 0; provider && provider->needs[i]; i++) needs_this |= provider->needs[i] == library;
    if (provider && !needs_this) __dl_start(provider);
  }
  run_records(library, CONSTRUCT);
}

static void run_handler(void *pointer) {
  Handler *handler = pointer;
  void (*run)(void *) = handler->run;
  handler->run = 0;
  if (run) run(handler->data);
}

static bool replace_first(Library *library, Handler **expected, Handler *handler) {
  return __c11_atomic_compare_exchange_weak(&library->handlers, expected, handler, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

/* A plug-in's calls of these three come here, and say whose they are. */
int __dl___cxa_atexit(Library *library, void (*run)(void *), void *data, void *unused) {
  Handler *handler = malloc(sizeof *handler);
  if (!handler) return -1;
  /* Without the lock, whose holder may be running a constructor that waits for this thread. */
  *handler = (Handler){library->handlers, run, data};
  while (!replace_first(library, &handler->next, handler)) {}
  return __cxa_atexit(run_handler, handler, 0);
}

static void call_plain(void *function) { ((void (*)(void))function)(); }

int __dl_atexit(Library *library, void (*run)(void)) { return __dl___cxa_atexit(library, call_plain, run, 0); }

int __dl___cxa_thread_atexit(Library *library, void (*run)(void *), void *data, void *unused) {
  library->is_pinned = true;
  return __cxa_thread_atexit(run, data, 0);
}
weak_alias(__dl___cxa_thread_atexit, __dl___cxa_thread_atexit_impl);

static bool uses(const Library *user, const Library *library) {
  for (Library *const *need = user->needs; *need; need++)
    if (*need == library) return true;
  for (const Import *import = user->imports; import->name; import++)
    if (import->provider == library) return true;
  return false;
}

static void mark_in_use(Library *user) {
  if (user->is_in_use || !user->loaded_at) return;
  user->is_in_use = true;
  EACH_LIBRARY(library) {
    if (uses(user, library)) mark_in_use(library);
  }
}

/* The earliest that is not in use, but not before a library that uses it, unless they use each other. */
static Library *next_to_end(void) {
  Library *next = 0;
  uint64_t least = UINT64_MAX;
  EACH_LIBRARY(library) {
    if (!library->is_started || library->is_in_use) continue;
    uint64_t rank = library->loaded_at;
    EACH_LIBRARY(user) {
      if (user->is_started && uses(user, library)) rank |= 1ull << 62;
    }
    if (rank < least) next = library, least = rank;
  }
  return next;
}

static void end(Library *library) {
  library->is_started = false;
  run_records(library, DESTROY);
  for (Handler *handler; (handler = library->handlers);) {
    if (replace_first(library, &handler, handler->next)) run_handler(handler);
  }
}

static bool is_ending;

/* A destructor may close another library. That is left to this loop, which looks afresh each time. */
void __dl_unload_unused(void) {
  if (is_ending) return;
  is_ending = true;
  for (;;) {
    EACH_LIBRARY(library) library->is_in_use = false;
    EACH_LIBRARY(library) {
      if (library->opens || library->is_pinned) mark_in_use(library);
    }
    Library *unused = next_to_end();
    if (!unused) break;
    end(unused);
    free(unused->opened_as);
    unused->opened_as = 0;
    unused->loaded_at = unused->global_at = 0;
  }
  is_ending = false;
}

/* After the program's own destructors. */
__attribute__((destructor(0))) static void end_all(void) {
  __dl_enter();
  is_ending = true;
  EACH_LIBRARY(library) library->is_in_use = false;
  for (Library *library; (library = next_to_end());) end(library);
  __dl_leave();
}
