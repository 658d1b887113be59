/* The programs print only what does not depend on the order in which threads run. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { THREADS = 4 };

#define SHOW(expression) printf("%s = %lld\n", #expression, (long long)(expression))
#define CHECK(condition) ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))
#define REPEAT(count) for (long round = 0; round < (count); round++)

static inline pthread_t start(void *(*run)(void *), void *argument) {
  pthread_t thread;
  CHECK(!pthread_create(&thread, 0, run, argument));
  return thread;
}

static inline intptr_t finish(pthread_t thread) {
  void *result;
  CHECK(!pthread_join(thread, &result));
  return (intptr_t)result;
}

/* Gives each thread its number, and returns the sum of their results. */
static inline intptr_t together(void *(*run)(void *)) {
  pthread_t threads[THREADS];
  intptr_t sum = 0;
  for (intptr_t i = 0; i < THREADS; i++) threads[i] = start(run, (void *)i);
  for (int i = 0; i < THREADS; i++) sum += finish(threads[i]);
  return sum;
}

static inline struct timespec after(clockid_t clock, long milliseconds) {
  struct timespec time;
  clock_gettime(clock, &time);
  time.tv_nsec += milliseconds * 1000000;
  return (struct timespec){time.tv_sec + time.tv_nsec / 1000000000, time.tv_nsec % 1000000000};
}

static inline int has_passed(clockid_t clock, struct timespec time) {
  struct timespec now = after(clock, 0);
  return now.tv_sec > time.tv_sec || (now.tv_sec == time.tv_sec && now.tv_nsec >= time.tv_nsec);
}
