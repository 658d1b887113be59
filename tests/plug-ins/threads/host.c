#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 4, ROUNDS = 300 };
int running;
static void *kept;

/* Counts what went wrong. */
static void *work(void *number) {
  long faults = 0;
  char name[32];
  snprintf(name, sizeof name, "absent_%ld", (long)number);
  int *own = dlsym(kept, "own");
  for (int round = 0; round < ROUNDS; round++) {
    void *library = dlopen("./busy.so", RTLD_NOW);
    faults += !((int (*)(void))dlsym(library, "is_ready"))();
    faults += dlsym(library, name) != 0;
    sched_yield();
    faults += !strstr(dlerror(), name);
    faults += dlclose(library);
    faults += ++*own != 8 + round;
    sched_yield();
  }
  return (void *)faults;
}

int main(void) {
  dlclose(dlopen("./pool.so", RTLD_NOW));
  kept = dlopen("./kept.so", RTLD_NOW);
  pthread_t threads[THREADS];
  for (long i = 0; i < THREADS; i++) pthread_create(&threads[i], 0, work, (void *)i);
  for (int i = 0; i < THREADS; i++) {
    void *faults;
    pthread_join(threads[i], &faults);
    printf("%ld faults\n", (long)faults);
  }
  printf("%d running, and the main thread's is %d\n", running, *(int *)dlsym(kept, "own"));
}
