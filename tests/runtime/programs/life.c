/* Prints each step of a program's life. The argument says how it ends. */
#include "check.h"

int atexit(void (*handler)(void));
int __cxa_thread_atexit(void (*destructor)(void *), void *object, void *library);

static const char *ending;

static void say_at_exit(const ne_core_exit_event *event, const void *text) { print_line(text); }
static void say_in_frame(const ne_core_frame_event *event, const void *text) { print_line(text); }
static void say(void *text) { print_line(text); }
static void handler(void) { print_line("atexit"); }

static void first_frame(const ne_core_frame_event *event, const void *unused) {
  print_line("frame 1");
  ne_core_request_frame(NULL, say_in_frame, "frame 3");
  if (same(ending, "exit-in-frame")) ne_core_exit(NULL, 5);
}

static void busy_exit_callback(const ne_core_exit_event *event, const void *unused) {
  print_line("exit callback 2");
  ne_core_on_exit(NULL, say_at_exit, "exit callback added during exit");
  ne_core_request_frame(NULL, say_in_frame, "frame requested during exit");
  if (same(ending, "exit-in-exit")) ne_core_exit(NULL, 6);
}

__attribute__((constructor)) static void plain_constructor_1(void) { print_line("constructor 1"); }
__attribute__((constructor(300))) static void constructor_300(void) { print_line("constructor at 300"); }
__attribute__((constructor)) static void plain_constructor_2(void) { print_line("constructor 2"); }
__attribute__((constructor(200))) static void constructor_200(void) { print_line("constructor at 200"); }

__attribute__((destructor(200))) static void destructor_200(void) { print_line("destructor at 200"); }
__attribute__((destructor)) static void plain_destructor_1(void) { print_line("destructor 1"); }
__attribute__((destructor)) static void plain_destructor_2(void) {
  print_line("destructor 2");
  if (same(ending, "exit-in-exit")) ne_core_exit(NULL, 7);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  ending = argv[1];
  print_line("main");
  __cxa_thread_atexit(say, "thread_local destructor", NULL);
  ne_core_on_exit(NULL, say_at_exit, "exit callback 1");
  ne_core_on_exit(NULL, busy_exit_callback, NULL);
  atexit(handler);
  ne_core_request_frame(NULL, first_frame, NULL);
  ne_core_request_frame(NULL, say_in_frame, "frame 2");
  if (same(ending, "abort")) ne_system_abort(NULL);
  if (same(ending, "immediately")) ne_system_exit_immediately(NULL, -2);
  return 256 + 3;
}
