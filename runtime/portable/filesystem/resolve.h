/* The runtime follows `..` and symbolic links itself, so that it checks permissions against the place that a path
 * really leads to, and gives the same answers whether a kernel or a Wasm host is underneath. */
#pragma once

#include "lock.h"
#include "folders.h"

typedef struct {
  /* Absolute and canonical. After a failure, as far as the walk got. */
  char path[PATH_CAPACITY];
  /* `not_found` when only the last name is missing. */
  ne_filesystem_entry_type type;
  bool ends_in_slash;
  /* The last name was "." or "..". */
  bool ends_in_dots;
  /* The walk followed a link that the program could have made. */
  bool through_own_link;
} Place;

enum {
  /* Follow a symbolic link that is the last name. */
  RESOLVE_FOLLOW = 1,
  /* Go on by the text alone past whatever is missing or out of reach. */
  RESOLVE_LENIENT = 2,
  /* Do not look at the file system at all. */
  RESOLVE_TEXT_ONLY = 4,
  /* Create each folder that is missing. */
  RESOLVE_CREATE = 8,
  /* Leave the last name as it is given, even if what is there is spelt otherwise. */
  RESOLVE_AS_SPELT = 16
};

/* `base` is the canonical folder that a relative path starts from. */
int32_t __ne_resolve(const char *base, const char *path, int32_t flags, Place *place);

/* Held to change the working directory, and to start a path from it. */
extern Lock __ne_working_lock;
