#include "windows/names.h"

#include "program.h"
#include "text.h"

/* A byte that Windows allows in no name is stored this far up, among the private characters, as Cygwin and WSL store it.
 * So a colon never names a stream, nor a star a pattern. */
enum { ESCAPE = 0xf000 };

/* Other programs could not open a name that ends in a dot or a space. */
static bool needs_escape(const char *name, const char *at) {
  for (const char *forbidden = "\"*:<>?|"; *forbidden; forbidden++) {
    if (*at == *forbidden) return true;
  }
  bool is_last = !at[1] || at[1] == '/', is_dots = *name == '.' && at - name < 2;
  return (uint8_t)*at < ' ' || (is_last && (*at == ' ' || (*at == '.' && !is_dots)));
}

Wide *__ne_widen_names(Wide *to, const char *names) {
  for (const char *at = names, *name = names; *at;) {
    if (*at == '/') {
      *to++ = '\\';
      name = ++at;
      continue;
    }
    /* The terminator stops it before the size does. */
    int32_t taken = needs_escape(name, at) ? NOT_UTF8 : __ne_widen_character(&to, at, 4);
    if (taken == NOT_UTF8) *to++ = ESCAPE + (uint8_t)*at++;
    else at += taken;
  }
  *to = 0;
  return to;
}

/* Even looking at a path there talks to the server, so a program that is held to its folders reaches only the servers
 * that its environment names, which has its working directory too. */
static bool may_reach_server(const char *path) {
  if (__ne_has_all_files()) return true;
  for (char **entry = __ne_environment; *entry; entry++) {
    const char *value = *entry;
    while (*value && *value++ != '=') {}
    for (uint64_t i = 0; path[i] && path[i] == value[i]; i++) {
      if (path[i] == '/' && i >= sizeof NETWORK) return true;
    }
  }
  return false;
}

int32_t __ne_widen_path(const char *path, WidePath *wide) {
  const char *shared = text_after(path, NETWORK "/");
  if (!shared && !is_on_drive(path)) return -ENOENT;
  if (shared && !may_reach_server(path)) return -EDENIED;
  Wide *to = wide->text;
  for (const char *prefix = shared ? "\\\\?\\UNC\\" : "\\\\?\\"; *prefix;) *to++ = (Wide)*prefix++;
  if (!shared) *to++ = path[1] & ~0x20, *to++ = ':';
  /* Without its backslash, a drive would be the disk itself. */
  __ne_widen_names(to, shared ? shared : path[2] ? path + 2 : "/");
  return 0;
}

static char *narrow_unescaped(char *to, const Wide *from, uint64_t count) {
  for (uint64_t start = 0, i = 0;; i++) {
    if (i < count && from[i] >> 8 != ESCAPE >> 8) continue;
    to = __ne_narrow(to, from + start, i - start);
    if (i == count) return to;
    *to++ = (char)from[i];
    start = i + 1;
  }
}

static bool leads_back(char *path, const Wide *original, uint64_t count) {
  for (char *at = path; *at; at++) {
    if (*at == '\\') *at = '/';
  }
  Wide again[3 * PATH_CAPACITY];
  if (__ne_widen_names(again, path) != again + count) return false;
  while (count && again[count - 1] == original[count - 1]) count--;
  return !count;
}

bool __ne_narrow_path(char *to, const Wide *from, uint64_t count) {
  if (count >= PATH_CAPACITY) return false;
  uint64_t root = count >= 4 && from[0] == '\\' && from[2] == '?' ? 4 : 0;
  if (count >= root + 2 && from[root + 1] == ':') root += 2;
  else if (count >= 2 && from[0] == '\\' && from[1] == '\\' && !root) root = 2;
  char text[3 * PATH_CAPACITY], *names = __ne_narrow(text, from, root);
  char *end = narrow_unescaped(names, from + root, count - root);
  /* Private characters that were not made by escaping stand for themselves. */
  if (!leads_back(names, from + root, count - root)) end = __ne_narrow(names, from + root, count - root);
  if (end - text >= PATH_CAPACITY) return false;
  text_copy(to, text);
  return __ne_os_respell(to) == 0;
}

int32_t __ne_os_respell(char *path) {
  /* A program takes C:\data for a relative path, and may have put a folder before it. */
  for (char *at = path; *at; at++) {
    if (*at == '/' && is_letter(at[1]) && text_after(at + 2, ":\\")) text_copy(path, at + 1), at = path;
  }
  bool is_shared = text_after(path, "\\\\");
  for (char *at = path; *at; at++) {
    if (*at == '\\') *at = '/';
  }
  char *rest = path;
  if (is_shared && text_after(path, "//?/")) {
    is_shared = text_after(path + 4, "UNC/");
    rest += is_shared ? 6 : 4;
  }
  if (is_letter(*rest) && rest[1] == ':' && rest[2] == '/') {
    rest[1] = *rest | 0x20;
    *rest = '/';
    text_copy(path, rest);
  } else if (is_shared) {
    char whole[PATH_CAPACITY];
    text_copy(whole, NETWORK);
    if (!text_append(whole, rest + 1)) return -ENAMETOOLONG;
    text_copy(path, whole);
  }
  return 0;
}
