#include <pthread.h>
#include <stdio.h>

static void say(void *words) { puts(words); }

void through_c(void (*inside)(void)) {
  pthread_cleanup_push(say, "C's outer handler");
  pthread_cleanup_push(say, "C's inner handler");
  inside();
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
}
