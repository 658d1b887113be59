/* Built twice, with different names. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdlib.h>

extern int host_count;
void host_say(const char *text);

int counter = START;
_Thread_local int per_thread = 7;
static int zeroed[1000];
static const char *word = "fresh";
__attribute__((visibility("hidden"))) int secret(void) { return 1; }

__attribute__((section("entries"), used)) static int entry = 1;
extern int __start_entries[], __stop_entries[];
int count_entries(void) { return __stop_entries - __start_entries; }

int next(void) {
  host_say(word);
  word = "used";
  host_count++;
  counter++;
  return counter + zeroed[counter % 1000]++ + zeroed[(counter + 999) % 1000];
}

double sum(int count, ...) {
  va_list list;
  va_start(list, count);
  double total = 0;
  while (count--) total += va_arg(list, double);
  return total;
}

int finds_itself(void) { return dlsym(RTLD_DEFAULT, "counter") == &counter; }

static void handler(void) { host_say(NAME "'s handler"); }
__attribute__((destructor)) static void stop(void) { host_say(NAME " stops"); }
__attribute__((constructor)) static void start(void) { host_say(NAME " starts"), atexit(handler); }
__attribute__((constructor(200))) static void early(int argc) { host_say(argc == 1 ? NAME " wakes" : "?"); }
