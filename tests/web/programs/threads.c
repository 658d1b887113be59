/* One thread waits for a typed line, while others sleep, give way and finish. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static atomic_int has_slept;

static void *reader(void *line) { return fgets(line, 20, stdin); }

static void *sleeper(void *unused) {
  usleep(30000);
  puts("slept");
  has_slept = 1;
  return unused;
}

int main(void) {
  char line[20];
  pthread_t reading, sleeping;
  pthread_create(&reading, NULL, reader, line);
  pthread_create(&sleeping, NULL, sleeper, NULL);
  while (!has_slept) sched_yield();
  pthread_join(sleeping, NULL);
  puts("joined");
  pthread_join(reading, NULL);
  printf("read %s", line);
}
