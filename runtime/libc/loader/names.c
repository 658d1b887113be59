/* Which library a name or a path means. */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "library.h"

const char *__dl_name_of(const Library *library) {
  return library->opened_as ?: library->paths[0] ?: program_invocation_name;
}

/* Without `.`, repeated slashes, and each `..` that can be taken back. The result is never longer. */
static void tidy(char *path) {
  char *start = path + (*path == '/'), *end = start, *floor = start;
  for (char *part = start; *part;) {
    size_t length = strcspn(part, "/");
    bool is_up = length == 2 && !memcmp(part, "..", 2);
    char *next = part + length + (part[length] == '/');
    if (is_up && end > floor) {
      while (end > floor && *--end != '/') {}
    } else if (length > 1 || (length && *part != '.')) {
      if (end > start) *end++ = '/';
      end = (char *)memmove(end, part, length) + length;
      if (is_up) floor = end;
    }
    part = next;
  }
  *end = 0;
}

/* The length of the whole names that both end in. */
static size_t common_end(const char *a, const char *b) {
  size_t i = strlen(a), j = strlen(b), total = i, common = 0;
  while (i && j && a[i - 1] == b[j - 1]) {
    i--, j--;
    if ((!i || a[i - 1] == '/') && (!j || b[j - 1] == '/')) common = total - i;
  }
  return common;
}

/* A bundle's files lie beside the program or in the working folder, though a bare program has none of them. */
static bool is_own_folder(const char *path, size_t length) {
  char folder[PATH_MAX];
  if (!length) return true;
  if (getcwd(folder, sizeof folder) && strlen(folder) == length - 1 && !memcmp(folder, path, length - 1)) return true;
  strlcpy(folder, program_invocation_name, sizeof folder);
  tidy(folder);
  return !strncmp(folder, path, length) && !strchr(folder + length, '/');
}

Library *__dl_find_library(const char *name) {
  char path[PATH_MAX];
  if (strlcpy(path, name, sizeof path) >= sizeof path) return FAIL("cannot open shared object file: File name too long");
  tidy(path);
  bool is_searched = !strchr(name, '/') || !strncmp(name, "$ORIGIN/", 8) || !strncmp(name, "${ORIGIN}/", 10);
  bool may_be_anywhere = is_searched || !access(name, F_OK);

  Library *best = 0;
  size_t best_score = 0;
  EACH_LIBRARY(library) {
    for (const char *const *packed = library->paths; *packed; packed++) {
      size_t common = common_end(path, *packed);
      bool is_whole = common == strlen(*packed);
      size_t score = 2 * common + is_whole;
      if (score <= best_score) continue;
      if (!may_be_anywhere && !(is_whole && is_own_folder(path, strlen(path) - common))) continue;
      best = library;
      best_score = score;
    }
  }
  if (best) return best;
  errno = ENOENT;
  return FAIL(name, ": cannot open shared object file: ",
              may_be_anywhere ? "No such library was packed with the program" : "No such file or directory");
}
