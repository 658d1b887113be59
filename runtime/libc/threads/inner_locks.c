/* The locks of libc's own state, and of streams. Each holds the id of the thread that has it. */
#include "../signals/signals.h"
#include "lock.h"
#include "stdio_impl.h"

#define WAITED_FOR 0x40000000u
#define WORD(lock) ((_Atomic unsigned *)(lock))

static bool is_own(volatile int *lock) { return (*lock & ~WAITED_FOR) == __self->musl.tid; }

static bool try_to_take(volatile int *lock, unsigned mark) {
  if (!__libc_single_threaded) return REPLACE(WORD(lock), &(unsigned){0}, __self->musl.tid | mark);
  *lock = __self->musl.tid;
  return true;
}

static bool take(volatile int *lock, struct limit limit) {
  for (unsigned mark = 0; !try_to_take(lock, mark); mark = WAITED_FOR) {
    unsigned found = *lock;
    if (found && REPLACE(WORD(lock), &found, found | WAITED_FOR) && __wait_at(WORD(lock), found | WAITED_FOR, limit))
      return false;
  }
  return true;
}

static void give(volatile int *lock) {
  if (__libc_single_threaded) *lock = 0;
  else if (EXCHANGE(WORD(lock), 0) & WAITED_FOR) wake_at(WORD(lock), 1);
}

int __lock(volatile int *lock) {
  if (is_own(lock)) return false;
  __self->locks_held++;
  return take(lock, NO_LIMIT);
}

void __unlock(volatile int *lock) {
  give(lock);
  struct thread *self = __self;
  if (--self->locks_held == 0 && self->was_interrupted && !self->holds_signals && __takes_signals) __release_signals();
}

static int note_held(FILE *file) {
  file->next_locked = __self->streams_held;
  __self->streams_held = file;
  return true;
}

/* A stream that libc has made for one call has a negative lock. */
int __lockfile(FILE *file) { return file->lock >= 0 && !is_own(&file->lock) && take(&file->lock, NO_LIMIT) && note_held(file); }

int __try_lockfile(FILE *file) { return is_own(&file->lock) || (try_to_take(&file->lock, 0) && note_held(file)); }

/* fclose() calls this too, in case the stream is still locked. */
void __unlist_locked_file(FILE *file) {
  FILE **link = &__self->streams_held;
  while (*link && *link != file) link = &(*link)->next_locked;
  if (*link) *link = file->next_locked;
}

void __unlockfile(FILE *file) {
  __unlist_locked_file(file);
  give(&file->lock);
}

void __release_streams(void) {
  for (FILE *file; (file = __self->streams_held); __unlockfile(file)) file->lockcount = 0;
}

/* The program must end even if a thread is stuck in a stream, as one that reads standard input often is. */
void __lockfile_at_exit(FILE *file) {
  struct timespec soon;
  __do_clock_gettime(CLOCK_MONOTONIC, &soon);
  soon.tv_sec += !(file->flags & F_NOWR);
  if (!is_own(&file->lock)) take(&file->lock, (struct limit){CLOCK_MONOTONIC, &soon});
}

int __locking_getc(FILE *file) {
  FLOCK(file);
  int byte = getc_unlocked(file);
  FUNLOCK(file);
  return byte;
}

int __locking_putc(int byte, FILE *file) {
  FLOCK(file);
  byte = putc_unlocked(byte, file);
  FUNLOCK(file);
  return byte;
}
