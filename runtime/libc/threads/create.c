/* Starting threads, and the list of those that have not ended. */
#include <string.h>

#include "../signals/signals.h"
#include "descriptors.h"
#include "lock.h"

static struct thread *threads = &__main_thread;
static volatile int lock;

static void on_nudge(int32_t none) {
  if (!__takes_signals) return;
  __self->is_being_interrupted = false;
  __on_interrupt(0);
  if (__cancel_at_once) __cancel_at_once();
}

/* One interrupt at a time, since the system would stack them up. */
static void give_news(struct thread *thread, bool interrupts) {
  thread->wake += NEWS;
  wake_at(&thread->wake, 1);
  if ((interrupts || EXCHANGE(&thread->is_polling, false)) && thread->is_running &&
      !EXCHANGE(&thread->is_being_interrupted, true))
    ne_system_interrupt_thread(0, thread->system.handle, on_nudge);
}

void __nudge(struct thread *only) {
  LOCKED(lock);
  for (struct thread *thread = threads; thread; thread = thread->next)
    if (thread != __self && (!only || thread == only)) give_news(thread, true);
}

void __tell_of_pipe(void) {
  LOCKED(lock);
  for (struct thread *thread = threads; thread; thread = thread->next)
    if (EXCHANGE(&thread->watches_pipes, false) && thread != __self) give_news(thread, false);
}

struct open_file *__use_file(struct open_file **entry) {
  struct open_file *file;
  while ((file = __atomic_load_n(entry, __ATOMIC_SEQ_CST)) && file != __self->file_in_use) __self->file_in_use = file;
  return file;
}

/* The thread takes it in exchange for the one that it was keeping, which may yet have another user. */
struct open_file *__leave_to_user(struct open_file *closed) {
  LOCKED(lock);
  for (struct thread *thread = threads; thread && closed;) {
    if (thread == __self || thread->file_in_use != closed) {
      thread = thread->next;
      continue;
    }
    struct open_file *earlier = thread->closed_file;
    thread->closed_file = closed;
    closed = earlier;
    thread = threads;
  }
  return closed;
}

bool __park(const struct wait *wait, bool is_for_input, uint64_t patience) {
  struct thread *self = __self;
  /* The caller must look once more after it is known to be watching. */
  if (!wait->ignores_pipes && !EXCHANGE(&self->watches_pipes, true)) return false;
  if (self->is_polling != is_for_input) self->is_polling = is_for_input;
  unsigned seen = self->wake_seen;
  if (self->wake == seen && is_for_input) return true;
  if (self->wake == seen) ne_system_wait_at(0, (uint32_t *)&self->wake, seen, patience);
  self->wake_seen = self->wake;
  return false;
}

static void unlist(struct thread *thread) {
  LOCKED(lock);
  struct thread **link = &threads;
  while (*link != thread) link = &(*link)->next;
  *link = thread->next;
}

void __remove_thread(void) {
  __release_streams();
  __hold_signals();
  __self->blocked = -1UL;
  __self->has_ended = true;
  __drop_pending();
  __release_signals();
  unlist(__self);
  __discard_file(__self->closed_file);
  __takes_signals = false;
}

static void run(void *argument) {
  struct thread *self = __self = argument;
  __takes_signals = true;
  LOCK(&lock);
  ne_system_get_thread(0, &self->system);
  /* By this musl knows that it is not the first thread. */
  self->musl.stack = self->system.stack;
  self->is_running = true;
  UNLOCK(&lock);
  __release_signals();
  void *result = self->start(self->value);
  if (!self->is_exiting) self->value = result;
  __finish_thread();
}

/* What libc would otherwise do on first need. */
static void prepare_for_threads(void) {
  __open_file(0);
  __takes_signals = true;
  __doze = __doze_until_signal;
  __look_for_signals = __release_signals;
}

static void enlist(struct thread *thread) {
  static int last_id = __PROCESS_ID;
  LOCKED(lock);
  thread->musl.tid = last_id = last_id < (1 << 30) - 1 ? last_id + 1 : __PROCESS_ID + 1;
  thread->next = threads;
  threads = thread;
}

weak int pthread_create(pthread_t *restrict out, const pthread_attr_t *restrict attributes, void *(*start)(void *),
                        void *restrict argument) {
  if (__libc_single_threaded) prepare_for_threads();
  struct thread *thread = (void *)ne_system_allocate_zeroed(0, sizeof *thread);
  if (!thread) return EAGAIN;
  thread->musl.locale = &libc.global_locale;
  thread->start = start;
  thread->value = argument;
  thread->state = attributes && attributes->_a_detach ? DETACHED : JOINABLE;
  thread->blocked = __self->blocked;
  memcpy(thread->name, __self->name, sizeof thread->name);
  enlist(thread);
  *out = &thread->musl;

  uint64_t result, stack_size = attributes && attributes->_a_stacksize ? attributes->_a_stacksize : __default_stacksize;
  ne_system_start_thread(&result, run, thread, stack_size);
  if (result == NE_CORE_RESULT_SUCCESS) return 0;
  unlist(thread);
  ne_core_free(0, thread);
  return EAGAIN;
}
