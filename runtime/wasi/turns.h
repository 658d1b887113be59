/* Threads on Wasm take turns. threads.c says whose turn it is, and turns.c moves from one stack to another. */
#pragma once

#include "wasi/wasi.h"

typedef struct Task Task;
struct Task {
  /* Null for the first. */
  OsThread *thread;
  Address stack_bottom, stack_pointer;
  /* Where Asyncify keeps the locals of a task that is not running, which is the unused part of its stack. */
  Address saved[2];
  bool has_begun, has_ended;

  /* In the queue of those that are ready, or of those that wait. */
  Task *next;
  bool is_waiting;
  const volatile uint32_t *word;
  /* -1 if it waits for none. */
  int32_t file, writing;
  uint64_t deadline;
  int32_t outcome;
  ne_system_interrupt interrupt;
};

extern Task *__ne_running_task;

/* Only a program that starts a thread links these, and it is then rewritten by link/take-turns.ts. */
__attribute__((weak)) _Noreturn void __ne_run_in_turns(int32_t argc, char **argv);
/* Returns when it is this task's turn again. */
__attribute__((weak)) void __ne_switch_to(Task *next);

/* What the rest of this folder calls, if threads.c is linked, where it would otherwise hold up every thread. */
__attribute__((weak)) void __ne_pass_time(uint64_t nanoseconds);
__attribute__((weak)) int32_t __ne_await_file(int32_t file, int32_t writing, int64_t patience);
__attribute__((weak)) void __ne_count_spin(void);

/* These do hold up every thread. */
int32_t __ne_sleep_all(uint64_t nanoseconds);
int32_t __ne_poll_file(int32_t file, int32_t writing, int64_t patience);
