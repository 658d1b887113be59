/* dlerror, and the lock that the other entries share. */
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

#include "library.h"

static pthread_mutex_t lock;
static _Thread_local int depth;
static _Thread_local bool has_error;
static _Thread_local char message[1024];

void __dl_enter(void) {
  if (depth++ == 0) pthread_mutex_lock(&lock);
  has_error = false;
}

void __dl_leave(void) {
  if (--depth == 0) pthread_mutex_unlock(&lock);
}

void *__dl_fail(const char *const *texts) {
  *message = 0;
  while (*texts) strlcat(message, *texts++, sizeof message);
  has_error = true;
  return 0;
}

weak char *dlerror(void) {
  char *error = has_error ? message : 0;
  has_error = false;
  return error;
}
