/* Ways to wait for another thread that use no atomics. One that keeps its turn, or reads only once, never ends. */
#include <signal.h>
#include <sys/syscall.h>

#include "together.h"

#ifdef __x86_64__
#include <emmintrin.h>
#else
#define _mm_pause() __asm__ volatile("yield")
#endif

static void *raise_flag(void *flag) {
  usleep(1000);
  *(volatile int *)flag = 1;
  return 0;
}

#define WAIT_FOR(flag, loop)                            \
  do {                                                  \
    flag = 0;                                           \
    pthread_t other = start(raise_flag, (void *)&flag); \
    loop;                                               \
    finish(other);                                      \
    SHOW(flag);                                         \
  } while (0)

struct job {
  int plain;
  volatile int done;
} *jobs;

static __attribute__((noinline)) int is_done(const struct job *job) { return job->done; }

static volatile unsigned head, tail, ring[4];

static void *produce(void *none) {
  for (unsigned item = 1; item <= 10; item++) {
    while ((head + 1) % 4 == tail % 4) {}
    ring[head % 4] = item;
    __sync_synchronize();
    head++;
  }
  return 0;
}

static unsigned consume(void) {
  unsigned sum = 0;
  REPEAT(10) {
    while (head - tail < 1) {}
    __sync_synchronize();
    sum += ring[tail % 4];
    __sync_synchronize();
    tail++;
  }
  return sum;
}

static unsigned rung;
static void on_alarm(int signal) { __atomic_store_n(&rung, 1, __ATOMIC_SEQ_CST); }

/* The timer is all that can end the wait, which is therefore no deadlock. */
static int wait_for_alarm(void) {
  enum { FUTEX_WAIT_PRIVATE = 128 };
  rung = 0;
  signal(SIGALRM, on_alarm);
  ualarm(20000, 20000);
  while (!__atomic_load_n(&rung, __ATOMIC_SEQ_CST)) syscall(SYS_futex, &rung, FUTEX_WAIT_PRIVATE, 0, NULL);
  ualarm(0, 0);
  return rung;
}

int main(int argc, char **argv) {
  SHOW(wait_for_alarm());
  volatile int local;
  WAIT_FOR(local, while (!local));
  jobs = calloc(argc + 1, sizeof *jobs);
  for (int at = 0; at <= argc; at++) WAIT_FOR(jobs[at].done, while (!jobs[at].done));
  WAIT_FOR(jobs->done, while (!is_done(jobs)));
  WAIT_FOR(jobs->plain, while (!jobs->plain) __asm__ volatile("" ::: "memory"));
  WAIT_FOR(jobs->plain, while (!jobs->plain) __asm__ volatile("nop"));
  WAIT_FOR(jobs->plain, while (!jobs->plain) __sync_synchronize());
  WAIT_FOR(jobs->plain, while (!jobs->plain) _mm_pause());
#ifndef __OPTIMIZE__
  WAIT_FOR(jobs->plain, while (jobs->plain != argc && jobs->plain < 2));
#endif
  pthread_t producer = start(produce, 0);
  SHOW(consume());
  finish(producer);
  SHOW(wait_for_alarm());
}
