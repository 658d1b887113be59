/* Whose turn it is. A thread runs until it waits, or has looked at shared memory many times. Nothing here can be
 * interrupted, but the heap and an interrupt's callback may themselves give up the turn. */
#include "portable/heap/heap.h"
#include "program.h"
#include "wasi/turns.h"

#define NEVER UINT64_MAX
enum { MILLISECOND = 1000000, LOOKS_IN_A_TURN = 1024, WAKES_FOR_EACH_SWITCH = 8 };
/* Asking a host about a file takes the first of these, so while there is other work it is done once in the second. */
enum { GLANCE = 2 * MILLISECOND, BETWEEN_GLANCES = 50 * MILLISECOND };
/* Asking the time costs more than a switch, so it is done once in this many. */
enum { SWITCHES_FOR_EACH_TIME = 16 };

/* A stack has this much more, for a waiting thread's locals. Memory is short, so many threads get smaller stacks. */
enum { ROOM_FOR_LOCALS = 1 << 20, SMALLEST_STACK = 256 << 10, ROOM_FOR_STACKS = 2047 << 20 };

/* A stack leaves room for 31 like it, or for a few if it is large: a program that asks for such a one means to use it. */
static bool is_too_large(uint64_t size, uint64_t taken) {
  enum { MOST_KEPT_FREE = 300 << 20 };
  return taken + size + (31 * size < MOST_KEPT_FREE ? 31 * size : MOST_KEPT_FREE) > ROOM_FOR_STACKS;
}

typedef struct {
  Task *first, *last;
} Queue;

static Task first_task = {.stack_bottom = GRANULE};
Task *__ne_running_task = &first_task;
static Queue ready, waiting;
static uint64_t stack_bytes;
static int32_t looks;

/* Between a throw and its handler, a thread may have a lock to give back. */
extern __attribute__((weak)) void *__ne_pending_exception;

static void append(Queue *queue, Task *task) {
  task->next = NULL;
  *(queue->first ? &queue->last->next : &queue->first) = task;
  queue->last = task;
}

/* `before` is the one ahead of it among those that wait, or null. */
static void end_wait(Task *before, Task *task, int32_t outcome) {
  *(before ? &before->next : &waiting.first) = task->next;
  if (waiting.last == task) waiting.last = before;
  task->is_waiting = false;
  task->outcome = outcome;
  append(&ready, task);
}

#define FOR_EACH_WAITING(before, task)                                                             \
  for (Task *before = NULL, *task = waiting.first, *next; task && (next = task->next, true);       \
       before = task->is_waiting ? task : before, task = next)

/* The same on every run. It keeps a thread from always losing its turn at one place in its loop, with a lock held. */
static uint32_t random_below(uint32_t limit) {
  static uint32_t state;
  return ((state = state * 1664525 + 1013904223) >> 16) % limit;
}

static uint64_t now(void) {
  uint64_t time = 0;
  __ne_os_clock(CLOCK_MONOTONIC, &time);
  return time;
}

/* Returns how long it is until the next deadline. */
static uint64_t end_waits_that_are_due(void) {
  uint64_t time = 0, soonest = NEVER;
  FOR_EACH_WAITING(before, task) {
    if (task->deadline == NEVER) continue;
    if (!time) time = now();
    if (task->deadline <= time) end_wait(before, task, -ETIMEDOUT);
    else if (task->deadline - time < soonest) soonest = task->deadline - time;
  }
  return soonest;
}

/* With no thread ready, waits until one may be. */
static void idle(uint64_t patience) {
  if (patience == NEVER) __ne_fatal("deadlock: every thread is waiting for another");
  uint32_t files = 0;
  FOR_EACH_WAITING(before, task) files += task->file >= 0;
  if (!files) __ne_sleep_all(patience);
  FOR_EACH_WAITING(before, task) {
    int32_t events = task->file < 0 ? 0 : __ne_poll_file(task->file, task->writing, files > 1 ? GLANCE : (int64_t)patience);
    if (events) end_wait(before, task, events);
  }
}

static __attribute__((noinline)) Task *choose(void) {
  static uint32_t switches;
  if (++switches % SWITCHES_FOR_EACH_TIME == 0) end_waits_that_are_due();
  while (!ready.first) {
    uint64_t patience = end_waits_that_are_due();
    if (!ready.first) idle(patience);
  }
  Task *next = ready.first;
  ready.first = next->next;
  return next;
}

/* The running task is in one of the two queues by now, or has ended. */
static void give_up_turn(void) {
  Task *self = __ne_running_task, *next = choose();
  looks = (int32_t)random_below(LOOKS_IN_A_TURN / 8);
  if (next == self) return;
  void *exception = &__ne_pending_exception ? __ne_pending_exception : NULL;
  if (exception) __ne_pending_exception = NULL;
  __ne_switch_to(next);
  if (exception) __ne_pending_exception = exception;
}

static void take_interrupt(void) {
  ne_system_interrupt callback = __ne_running_task->interrupt;
  __ne_running_task->interrupt = NULL;
  if (callback) __ne_interrupt(callback, 0);
}

static int32_t wait(const volatile uint32_t *word, int32_t file, int64_t patience) {
  Task *self = __ne_running_task;
  self->word = word;
  self->file = file;
  self->deadline = patience == FOR_EVER ? NEVER : now() + (uint64_t)patience;
  self->is_waiting = true;
  append(&waiting, self);
  give_up_turn();
  int32_t outcome = self->outcome;
  take_interrupt();
  return outcome;
}

int32_t __ne_os_wait(const volatile uint32_t *word, uint32_t expected, int64_t patience) {
  return *word == expected ? wait(word, -1, patience) : -EAGAIN;
}

int32_t __ne_os_wake(const volatile uint32_t *word, int32_t count) {
  int32_t woken = 0;
  FOR_EACH_WAITING(before, task) {
    if (task->word != word) continue;
    end_wait(before, task, 0);
    if (++woken == count) break;
  }
  /* Or a thread that takes a lock again at once, and sleeps with it, would keep the others out for ever. */
  if (woken && !random_below(WAKES_FOR_EACH_SWITCH)) looks = LOOKS_IN_A_TURN;
  return woken;
}

void __ne_os_yield(void) {
  end_waits_that_are_due();
  append(&ready, __ne_running_task);
  give_up_turn();
  take_interrupt();
}

void __ne_count_spin(void) {
  if (__builtin_expect(++looks > LOOKS_IN_A_TURN, false)) __ne_os_yield();
}

void __ne_pass_time(uint64_t nanoseconds) {
  for (uint64_t start = now(), passed = 0; passed < nanoseconds; passed = now() - start) {
    wait(NULL, -1, nanoseconds - passed > INT64_MAX ? INT64_MAX : (int64_t)(nanoseconds - passed));
  }
}

int32_t __ne_await_file(int32_t file, int32_t writing, int64_t patience) {
  bool is_brief = patience != FOR_EVER && patience <= GLANCE;
  int32_t events = __ne_poll_file(file, writing, is_brief ? patience : GLANCE);
  if (events) return events;
  if (is_brief) return __ne_os_yield(), 0;
  __ne_running_task->writing = writing;
  events = wait(NULL, file, (uint64_t)patience - GLANCE < BETWEEN_GLANCES ? patience - GLANCE : BETWEEN_GLANCES);
  return events < 0 ? 0 : events;
}

static Task *task_of(OsThread *thread) { return thread ? (Task *)thread->handle : &first_task; }

int32_t __ne_os_interrupt_thread(OsThread *thread, ne_system_interrupt callback) {
  task_of(thread)->interrupt = callback;
  FOR_EACH_WAITING(before, task) {
    if (task == task_of(thread)) end_wait(before, task, -EINTR);
  }
  return 0;
}

int32_t __ne_os_start_thread(OsThread *thread) {
  uint64_t size = thread->stack_size + ROOM_FOR_LOCALS;
  while (stack_bytes && size >= 2 * SMALLEST_STACK && is_too_large(size, stack_bytes)) size /= 2;
  uint8_t *stack = __ne_switch_to ? __ne_allocate(size + sizeof(Task)) : NULL;
  if (!stack) return -ENOMEM;
  Task *task = (Task *)(stack + size);
  *task = (Task){thread, address_of(stack), address_of(task)};
  thread->stack = stack;
  thread->handle = (uintptr_t)task;
  stack_bytes += thread->stack_size = size;
  append(&ready, task);
  return 0;
}

_Noreturn void __ne_os_exit_thread(void) {
  __ne_running_task->has_ended = true;
  give_up_turn();
  __builtin_trap();
}

void __ne_os_reap_thread(OsThread *thread) {
  while (!task_of(thread)->has_ended) __ne_os_yield();
  stack_bytes -= thread->stack_size;
  __ne_free(thread->stack);
}
