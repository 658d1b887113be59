#include "program.h"

/* The interrupted code may be between setting this and reading it. */
extern _Thread_local void *__ne_variadic_arguments;

void __ne_interrupt(ne_system_interrupt callback, int32_t signal) {
  void *arguments = __ne_variadic_arguments;
  callback(signal);
  __ne_variadic_arguments = arguments;
}
