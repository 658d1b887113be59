/* A program's life: constructors, main, queued callbacks, exit tasks, destructors. */
#include "portable/program/life.h"

#include "portable/entry.h"
#include "text.h"

/* The translator turns llvm.global_ctors and llvm.global_dtors into these. */
typedef struct {
  uint64_t priority;
  void (*run)(int32_t argc, char **argv, char **envp);
} Record;
extern const Record __start_ne_constructors[], __stop_ne_constructors[];
extern const Record __start_ne_destructors[], __stop_ne_destructors[];

__attribute__((weak)) void __ne_libc_start(int32_t argc, char **argv, char **envp);
__attribute__((weak)) void __ne_libc_finish(void);

int32_t __ne_exit_code;
void (*__ne_after_main)(void);

static int32_t program_argc;
static char **program_argv, **program_envp;

/* Visits records by rising priority and then by position, or in exactly the reverse order, with one pass over them for
 * each priority in use. It is a cursor because a destructor may call exit, which must go on with the next one. */
typedef struct {
  uint64_t rank, next_rank, index;
  bool has_next_rank;
} Cursor;

static bool run_next_record(Cursor *cursor, const Record *start, const Record *stop, bool reverse) {
  uint64_t count = (uint64_t)(stop - start);
  for (;;) {
#pragma clang loop unroll(disable)
    while (cursor->index < count) {
      uint64_t index = cursor->index++;
      const Record *record = &start[reverse ? count - 1 - index : index];
      uint64_t rank = reverse ? ~record->priority : record->priority;
      if (!record->run || rank < cursor->rank) continue;
      if (rank == cursor->rank) {
        record->run(program_argc, program_argv, program_envp);
        return true;
      }
      if (!cursor->has_next_rank || rank < cursor->next_rank) cursor->next_rank = rank;
      cursor->has_next_rank = true;
    }
    if (!cursor->has_next_rank) return false;
    cursor->rank = cursor->next_rank;
    cursor->index = 0;
    cursor->has_next_rank = false;
  }
}

/* Looks at the stacks afresh after each step, since any step may add to them. */
_Noreturn void __ne_exit(int32_t code) {
  static Cursor destructors;
  if (__ne_claim_exit) __ne_claim_exit();
  __ne_exit_code = code;
  while ((__ne_run_exit_task && __ne_run_exit_task()) ||
         run_next_record(&destructors, __start_ne_destructors, __stop_ne_destructors, true)) {}
  if (__ne_libc_finish) __ne_libc_finish();
  __ne_os_exit(code & 0xff);
}

_Noreturn void __ne_run(int32_t argc, char **argv) {
  uint64_t count = 0;
  while (__ne_environment[count]) count++;
  char *envp[count + 1];
  char **end = envp;
  /* That one is the runtime's own. */
  for (char **entry = __ne_environment; (*end = *entry); entry++) end += !text_after(*entry, "NE_DENIALS=");
  program_argc = argc;
  program_argv = argv;
  program_envp = envp;

  if (__ne_libc_start) __ne_libc_start(argc, argv, envp);
  static Cursor constructors;
  while (run_next_record(&constructors, __start_ne_constructors, __stop_ne_constructors, false)) {}
  int32_t code = __ne_entry(argc, argv, envp);
  if (__ne_after_main) __ne_after_main();
  __ne_exit(code);
}

static void core_exit(uint64_t *result, int32_t code) {
  succeed(result);
  __ne_exit(code);
}
ENTRY(ne_core_exit, core_exit);

static void exit_immediately(uint64_t *result, int32_t code) { __ne_os_exit(code & 0xff); }
ENTRY(ne_system_exit_immediately, exit_immediately);

static void system_abort(uint64_t *result) { __ne_os_exit(EXIT_ABORTED); }
ENTRY(ne_system_abort, system_abort);

static char **get_environment(uint64_t *result) {
  succeed(result);
  return program_envp;
}
ENTRY(ne_system_get_environment, get_environment);
