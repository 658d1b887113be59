/* Queues of threads, first come first served. They are kept here and not in what the threads wait for, so a program may
 * free a condition or a semaphore as soon as it has woken the last of them. */
#include "lock.h"
#include "thread.h"

enum { QUEUE_BITS = 7 };

static struct queue {
  _Alignas(64) volatile int lock;
  struct thread *_Atomic first;
  struct thread *last;
} queues[1 << QUEUE_BITS];

static struct queue *queue_for(const void *key) { return &queues[(uintptr_t)key * 0x9e3779b97f4a7c15 >> (64 - QUEUE_BITS)]; }

static void take_out(struct queue *queue, struct thread *before, struct thread *thread) {
  if (before) before->next_queued = thread->next_queued;
  else queue->first = thread->next_queued;
  if (queue->last == thread) queue->last = before;
}

bool __leave_queue(void) {
  struct thread *self = __self;
  bool was_released = self->wake & RELEASED;
  if (!was_released) {
    struct queue *queue = queue_for(self->queued_for);
    LOCKED(queue->lock);
    struct thread *before = 0, *thread = queue->first;
    while (thread && thread != self) before = thread, thread = thread->next_queued;
    if (thread) take_out(queue, before, self);
    was_released = !thread;
  }
  self->queued_for = 0;
  return was_released;
}

void __join_queue(const void *key) {
  struct thread *self = __self;
  /* A signal's handler may have jumped out of a wait. */
  if (self->queued_for) __leave_queue();
  self->wake &= ~RELEASED;
  self->wake_seen &= ~RELEASED;
  struct queue *queue = queue_for(key);
  LOCKED(queue->lock);
  self->queued_for = key;
  self->next_queued = 0;
  if (queue->last) queue->last->next_queued = self;
  else queue->first = self;
  queue->last = self;
  /* So that either this thread sees what changed, or the one that changed it sees this thread. */
  __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

void __release_queue(const void *key, int count) {
  struct queue *queue = queue_for(key);
  if (!queue->first) return;
  const _Atomic unsigned *sleeper = 0;
  LOCK(&queue->lock);
  for (struct thread *before = 0, *thread = queue->first, *next; thread && count; thread = next) {
    next = thread->next_queued;
    if (thread->queued_for != key) {
      before = thread;
      continue;
    }
    take_out(queue, before, thread);
    count--;
    /* The last is woken without the lock, which it may want at once. */
    if (sleeper) wake_at(sleeper, 1);
    sleeper = &thread->wake;
    /* From here on the thread may be gone. */
    thread->wake += NEWS + RELEASED;
  }
  UNLOCK(&queue->lock);
  if (sleeper) wake_at(sleeper, 1);
}

static int sleep_alone(uint64_t deadline) {
  if (deadline == FOR_EVER) __deadlock();
  uint64_t now = monotonic_time();
  if (deadline > now) ne_system_sleep(0, deadline - now);
  return 1;
}

int __wait_in_queue(uint64_t deadline, bool is_interruptible) {
  struct wait wait = {.deadline = deadline, .may_restart = deadline == FOR_EVER, .ignores_pipes = true, .puts_off_cancel = true};
  int error = 0;
  while (!error && !(__self->wake & RELEASED)) {
    if (__should_cancel && __should_cancel()) {
      error = ECANCELED;
      break;
    }
    bool is_alone = !__doze || (__libc_single_threaded && !is_interruptible && deadline == FOR_EVER);
    long outcome = is_alone ? sleep_alone(deadline) : __doze(&wait);
    if (outcome > 0) error = ETIMEDOUT;
    else if (outcome < 0 && is_interruptible) error = EINTR;
    else if (outcome < 0) wait.has_begun = false;
  }
  return __leave_queue() ? 0 : error;
}
