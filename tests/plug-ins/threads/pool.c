/* A constructor that waits for a thread, which registers a handler as a C++ static would. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static void stop(void) { puts("stopped"); }
static void *work(void *none) { return atexit(stop), none; }

__attribute__((constructor)) static void start(void) {
  pthread_t thread;
  pthread_create(&thread, 0, work, 0);
  pthread_join(thread, 0);
  dlopen("absent.so", RTLD_NOW);
  atexit(stop);
  printf("the error is %s\n", dlerror() ? "kept" : "lost");
}
