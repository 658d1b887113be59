/* Windows gives a program one line, which is split here by the rules of Microsoft's C library. */
#include "windows/start.h"
#include "windows/unicode.h"

KERNEL32(const Wide *, GetCommandLineW, void);

static bool is_blank(char c) { return c == ' ' || c == '\t'; }

/* Copies one argument, and returns where it ends. Backslashes are special only before a quote, and not in the first. */
static const char *take_argument(char **to, const char *from, bool is_first) {
  for (bool is_quoted = false; *from && (is_quoted || !is_blank(*from));) {
    uint64_t backslashes = 0;
    while (!is_first && from[backslashes] == '\\') backslashes++;
    if (from[backslashes] != '"') {
      for (uint64_t count = backslashes ?: 1; count--;) *(*to)++ = *from++;
      continue;
    }
    from += backslashes + 1;
    for (uint64_t count = backslashes / 2; count--;) *(*to)++ = '\\';
    if (backslashes % 2) *(*to)++ = '"';
    else if (is_quoted && *from == '"' && !is_first) *(*to)++ = *from++;
    else is_quoted = !is_quoted;
  }
  *(*to)++ = 0;
  return from;
}

int32_t __ne_read_arguments(char ***argv) {
  const Wide *wide = GetCommandLineW();
  uint64_t length = wide_length(wide), most_arguments = length / 2 + 3, text_size = 3 * length + 1;
  *argv = lasting_memory(most_arguments * sizeof **argv + 2 * text_size + PATH_CAPACITY);
  char *line = (char *)(*argv + most_arguments), *to = line + text_size;
  __ne_narrow(line, wide, length);
  int32_t argc = 0;
  for (const char *from = line; *from || !argc; argc++) {
    (*argv)[argc] = to;
    from = take_argument(&to, from, !argc);
    while (is_blank(*from)) from++;
    /* Programs find their own name and folder by its slashes. */
    if (!argc && to - **argv <= PATH_CAPACITY) __ne_os_respell(**argv), to = **argv + PATH_CAPACITY;
  }
  return argc;
}
