/* Alone in its file, because the maths functions use it in programs that have no other part of libc. */
#include <errno.h>

_Thread_local int __errno_value;

weak int *__errno_location(void) { return &__errno_value; }
