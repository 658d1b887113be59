/* How the program's paths are spelt for Windows.
 *
 *   /c/Users/a:b           \\?\C:\Users\a<U+F03A>b
 *   /unc/server/share/x    \\?\UNC\server\share\x
 *
 * After \\?\ Windows takes a path as it stands, at any length: `nul` is no device there, and no dot is dropped. */
#pragma once

#include "windows/unicode.h"

typedef struct {
  Wide text[PATH_CAPACITY + 16];
} WidePath;

#define NETWORK "/unc"

static inline bool is_letter(char c) { return (uint8_t)((c | 0x20) - 'a') < 26; }
static inline bool is_on_drive(const char *path) {
  return *path == '/' && is_letter(path[1]) && (!path[2] || path[2] == '/');
}

/* For a canonical path. ENOENT if it is on no drive or share. */
int32_t __ne_widen_path(const char *path, WidePath *wide);

/* Converts names with slashes between them, and returns the terminator. */
Wide *__ne_widen_names(Wide *to, const char *names);

/* The other way, for a name or a path of any form, into PATH_CAPACITY bytes. Returns whether it fits. */
bool __ne_narrow_path(char *to, const Wide *from, uint64_t count);
