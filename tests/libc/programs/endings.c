/* Ends in the way that its argument names. */
#define _GNU_SOURCE
#include <assert.h>
#include <error.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "show.h"

static void first(void) { puts("registered first"); }
static void second(void) { puts("registered second"); }
static void quick(void) { fputs("quick\n", stderr); }
static void handle(int signal) { fputs("handler\n", stderr); }
__attribute__((constructor)) static void construct(void) { printf("constructor sees %s\n", getenv("GREETING")); }
__attribute__((destructor)) static void destruct(void) { puts("destructor"); }

int main(int argc, char **argv) {
  const char *way = argv[1];
  program_invocation_name = program_invocation_short_name = "endings";
  atexit(first);
  atexit(second);
  at_quick_exit(quick);
  setenv("GREETING", "changed", 1);
  putenv("ADDED=yes");
  printf("%s %s\n", getenv("GREETING"), getenv("ADDED"));

  if (!strcmp(way, "exit")) exit(42);
  if (!strcmp(way, "_exit")) _exit(3);
  if (!strcmp(way, "quick_exit")) quick_exit(4);
  if (!strcmp(way, "error")) error(5, ENOENT, "cannot open %s", "it");
  if (!strcmp(way, "terminate")) raise(SIGTERM);
  if (!strcmp(way, "abort")) signal(SIGABRT, handle), abort();
  assert(strcmp(way, "assert") != 0);
  if (!strcmp(way, "overflow")) {
    char small[4];
    puts(strcpy(small, way));
  }
  if (!strcmp(way, "deadlock")) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    for (;;) pthread_mutex_lock(&mutex);
  }
  return 7;
}
