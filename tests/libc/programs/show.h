/* The programs print what each call gave, and the test compares that with a native build on glibc. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

static inline void show_number(const char *call, long long number) {
  printf("%s = %lld%s%s\n", call, number, number == -1 ? ", " : "", number == -1 ? strerror(errno) : "");
}

#define SHOW(expression) (errno = 0, show_number(#expression, (long long)(expression)))

/* For calls that fail with a null pointer. */
#define SHOW_POINTER(expression) (errno = 0, show_number(#expression, (expression) ? 0 : -1))

#define SHOW_TEXT(expression)                                                                                          \
  do {                                                                                                                 \
    const char *shown = (expression);                                                                                  \
    printf("%s = %s\n", #expression, shown ? shown : "null");                                                          \
  } while (0)

#define COUNT(array) (sizeof(array) / sizeof *(array))
