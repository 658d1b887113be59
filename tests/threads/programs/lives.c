/* How threads start, wait, are signalled and end. With an argument, it ends the program in that way. */
#include "together.h"

#include <fcntl.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>

static sem_t begun, never;
static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_cond_t condition;
static int ends[2];
atomic_int stop;

static void *echo(void *value) { return value; }
static void *post(void *_) { return sem_post(&begun), NULL; }
static void *linger(void *_) { return sem_wait(&never), NULL; }
static void *nest(void *depth) { return depth ? (void *)(finish(start(nest, (char *)depth - 1)) + 1) : 0; }

static long descend(long depth) {
  volatile char room[1000] = {1};
  if (depth) return descend(depth - 1) + room[0];
  return usleep(1000), 0;
}

static void *measure_stack(void *_) {
  pthread_attr_t attributes;
  size_t size;
  CHECK(!pthread_getattr_np(pthread_self(), &attributes) && !pthread_attr_getstacksize(&attributes, &size));
  return (void *)size;
}

static int count_large_stacks(size_t size) {
  pthread_attr_t attributes;
  pthread_t threads[THREADS];
  int count = 0;
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, size));
  REPEAT(THREADS) CHECK(!pthread_create(&threads[round], &attributes, measure_stack, 0));
  REPEAT(THREADS) count += finish(threads[round]) >= size;
  return count;
}

static void *use_stack(void *_) {
  pthread_attr_t attributes;
  void *stack;
  size_t size;
  CHECK(!pthread_getattr_np(pthread_self(), &attributes) && !pthread_attr_getstack(&attributes, &stack, &size));
  CHECK((uintptr_t)&size - (uintptr_t)stack < size);
  return (void *)descend(3000);
}

static void starting(void) {
  intptr_t sum = 0;
  REPEAT(100) sum += together(echo);
  SHOW(sum);
  SHOW(finish(start(nest, (void *)30)));
  SHOW(finish(start(use_stack, 0)));
  SHOW(count_large_stacks(128 << 20));
  REPEAT(200) pthread_detach(start(post, 0));
  REPEAT(200) sem_wait(&begun);

  pthread_t many[300];
  REPEAT(300) many[round] = start(linger, 0);
  struct timespec limit = after(CLOCK_REALTIME, 2);
  char name[16];
  SHOW(pthread_tryjoin_np(many[0], 0));
  SHOW(pthread_timedjoin_np(many[0], 0, &limit));
  SHOW(pthread_join(pthread_self(), 0));
  pthread_setname_np(pthread_self(), "chief"), pthread_getname_np(pthread_self(), name, sizeof name), puts(name);
  REPEAT(300) sem_post(&never);
  REPEAT(300) finish(many[round]);
}

static void say(void *words) { puts(words); }
static void unlock(void *_) { SHOW(pthread_mutex_unlock(&mutex)); }

static void leave_early(void) {
  pthread_cleanup_push(say, "inner");
  pthread_exit((void *)9);
  pthread_cleanup_pop(0);
}

static void *wait_in(void *way) {
  char byte;
  sigset_t none;
  sigemptyset(&none);
  pthread_cleanup_push(say, "cleaned up");
  sem_post(&begun);
  switch ((intptr_t)way) {
  case 0: leave_early();
  case 1: sleep(1000);
  case 2: sem_wait(&never);
  case 3: CHECK(read(ends[0], &byte, 1) < 0);
  case 4: poll(&(struct pollfd){ends[0], POLLIN}, 1, -1);
  case 5: sigsuspend(&none);
  case 6: for (;;) pthread_testcancel();
  case 7:
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(unlock, 0);
    for (;;) pthread_cond_wait(&condition, &mutex);
    pthread_cleanup_pop(0);
  case 8:
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, 0);
    while (!stop) {}
  }
  pthread_cleanup_pop(0);
  return 0;
}

static void *put_off(void *_) {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, 0);
  sem_post(&begun), sem_wait(&never);
  SHOW(usleep(1000));
  pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, 0);
  return pthread_testcancel(), NULL;
}

static void cancelling(void) {
  for (intptr_t way = 0; way <= 8; way++) {
    pthread_t thread = start(wait_in, (void *)way);
    sem_wait(&begun), usleep(2000);
    if (way) pthread_cancel(thread);
    SHOW(finish(thread));
  }
  pthread_t thread = start(put_off, 0);
  sem_wait(&begun), pthread_cancel(thread), sem_post(&never);
  SHOW(finish(thread));
}

static _Thread_local volatile sig_atomic_t caught;
static void catch(int signal) { caught = signal; }

static void *await_signal(void *way) {
  if (way) while (!caught) {}
  else while (!caught) CHECK(sleep(1000) > 0);
  return (void *)(intptr_t)caught;
}

static void *take_signal(void *set) {
  int signal;
  return sigwait(set, &signal), (void *)(intptr_t)signal;
}

static void signalling(void) {
  signal(SIGUSR1, catch);
  for (intptr_t way = 0; way < 2; way++) {
    void *result;
    pthread_t thread = start(await_signal, (void *)way);
    while (pthread_kill(thread, SIGUSR1), usleep(2000), pthread_tryjoin_np(thread, &result)) {}
    SHOW((intptr_t)result + caught);
  }
  sigset_t set;
  sigemptyset(&set), sigaddset(&set, SIGTERM), sigaddset(&set, SIGALRM);
  pthread_sigmask(SIG_BLOCK, &set, 0);
  pthread_t thread = start(take_signal, &set);
  usleep(2000), kill(getpid(), SIGTERM);
  SHOW(finish(thread));
  thread = start(take_signal, &set);
  ualarm(3000, 0);
  SHOW(finish(thread));
}

static void *pour(void *_) {
  static char block[100000];
  memset(block, 3, sizeof block);
  REPEAT(10) CHECK(write(ends[1], block, sizeof block) == sizeof block);
  return close(ends[1]), NULL;
}

static void *open_many(void *number) {
  REPEAT(300) {
    int own[2], copy;
    intptr_t found;
    CHECK(!pipe(own) && (copy = dup(own[1])) >= 0 && write(copy, &number, 8) == 8 && read(own[0], &found, 8) == 8);
    CHECK(found == (intptr_t)number && !close(own[0]) && !close(own[1]) && !close(copy));
    CHECK(!close(open("/dev/null", O_RDONLY)));
  }
  return 0;
}

static void piping(void) {
  pthread_t thread = start(pour, 0);
  char block[5000];
  long total = 0;
  for (long size; poll(&(struct pollfd){ends[0], POLLIN}, 1, -1), (size = read(ends[0], block, sizeof block)) > 0;)
    REPEAT(size) total += block[round];
  SHOW(total + finish(thread) + together(open_many));
}

static void *read_input(void *_) { return sem_post(&begun), (void *)(intptr_t)getchar(); }
static void *outlive(void *main) { return pthread_join((pthread_t)main, 0), puts("after main"), NULL; }
static void *end_all(void *_) { exit(3); }
static void *overflow(void *_) { return (void *)descend(1000000); }

static void *cross_locks(void *_) {
  pthread_mutex_lock(&mutex);
  return 0;
}

static void say_goodbye(void) { puts("goodbye"); }

static int end(const char *way) {
  atexit(say_goodbye);
  if (!strcmp(way, "main-first")) start(outlive, (void *)pthread_self()), pthread_exit(0);
  if (!strcmp(way, "exit")) finish(start(end_all, 0));
  if (!strcmp(way, "overflow")) finish(start(overflow, 0));
  if (!strcmp(way, "deadlock")) pthread_mutex_lock(&mutex), finish(start(cross_locks, 0));
  /* Input that does not come holds up neither the other threads nor the end. */
  pthread_t reader = start(read_input, 0);
  sem_wait(&begun), usleep(5000);
  SHOW(together(echo));
  if (!strcmp(way, "answer")) fflush(stdout), SHOW(finish(reader));
  if (!strcmp(way, "cancel-reader")) SHOW((pthread_cancel(reader), finish(reader) + ftrylockfile(stdin)));
  return 4;
}

int main(int argc, char **argv) {
  sem_init(&begun, 0, 0), sem_init(&never, 0, 0);
  if (argc > 1) return end(argv[1]);
  CHECK(!pipe(ends));
  starting(), cancelling(), signalling(), piping();
}
