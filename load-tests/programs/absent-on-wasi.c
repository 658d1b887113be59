/* What Lua calls and WASI's libc lacks. */
#include <stdio.h>
#include <stdlib.h>

FILE *tmpfile(void) { return NULL; }

int system(const char *command) { return -1; }
