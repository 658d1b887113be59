/* Of a mode, Windows keeps two things: whether a file is read-only, and whether other users are kept out. A private file
 * has a list of rights that names only its user and the system. Any other has whatever its folder hands down. */
#pragma once

#include "windows/files.h"

enum { OWNER_WRITES = 0200, OTHERS = 0077 };
enum { OWNER_PART = 1, RIGHTS_PART = 4 };

/* A security descriptor with its parts after it, and what CreateFileW takes to find it. */
typedef struct {
  struct {
    uint64_t size;
    void *descriptor;
    uint64_t is_inherited;
  } attributes;
  struct Descriptor {
    uint16_t revision, control;
    uint32_t owner_at, group_at, audit_at, rights_at;
  } descriptor;
  uint32_t rights[64];
} Security;

void __ne_describe_rights(Security *security, bool is_private);

/* With `must_own`, the user must be its owner too, since an owner can always change the list. */
bool __ne_is_private(Handle handle, bool must_own);

extern uint32_t __ne_creation_mask;

/* For something new with this mode. */
static inline const void *security_for(uint32_t mode, Security *room) {
  if (mode & ~__ne_creation_mask & OTHERS) return NULL;
  __ne_describe_rights(room, true);
  return &room->attributes;
}
