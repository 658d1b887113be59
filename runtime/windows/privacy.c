#include "windows/privacy.h"

#include "text.h"

/* A user or group. The first word has the count of numbers in its second byte, and the numbers follow the second word. */
typedef const uint32_t *Sid;
static uint32_t words_in(Sid sid) { return 2 + (*sid >> 8 & 0xff); }

static const uint32_t SYSTEM[] = {0x101, 5 << 24, 18}, ADMINISTRATORS[] = {0x201, 5 << 24, 32, 544};

typedef struct {
  Sid sid;
  uint32_t room[20];
} User;

IMPORT("ntdll", int32_t, NtQueryInformationToken, Handle token, int32_t kind, void *info, uint32_t size, uint32_t *used);
IMPORT("ntdll", int32_t, NtQuerySecurityObject, Handle handle, uint32_t parts, void *descriptor, uint32_t size,
       uint32_t *used);

uint32_t __ne_creation_mask = 022;

static Sid find_user(User *user) {
  enum { THIS_PROCESS_TOKEN = -4, TOKEN_USER = 1 };
  uint32_t used;
  return NtQueryInformationToken(THIS_PROCESS_TOKEN, TOKEN_USER, user, sizeof *user, &used) < 0 ? SYSTEM : user->sid;
}

static bool is_same(Sid a, Sid b) {
  for (uint32_t i = 0; i < words_in(a); i++) {
    if (a[i] != b[i]) return false;
  }
  return true;
}

static uint32_t *put_sid(uint32_t *to, Sid sid) {
  for (uint32_t i = 0; i < words_in(sid); i++) *to++ = sid[i];
  return to;
}

/* An entry is a word of type, flags and size, a word of rights, and whom it is for. Type 1 denies. */
enum { DENIES = 1, HANDED_DOWN = 0x300, ONLY_HANDED_DOWN = 0x800, ALL_RIGHTS = 0x1f01ff };

static uint32_t *allow(uint32_t *to, Sid sid, uint32_t flags) {
  *to++ = HANDED_DOWN | flags | (8 + 4 * words_in(sid)) << 16;
  *to++ = ALL_RIGHTS;
  return put_sid(to, sid);
}

/* What is made inside a private folder gets the administrators too, and so does not itself count as private. */
void __ne_describe_rights(Security *security, bool is_private) {
  enum { HAS_RIGHTS = 4, INHERITS_NOTHING = 0x1000, SELF_RELATIVE = 0x8000, LIST_REVISION = 2 };
  User room;
  Sid user = find_user(&room);
  uint32_t *list = security->rights, *end = allow(allow(list + 2, user, 0), SYSTEM, 0);
  end = allow(end, ADMINISTRATORS, is_private ? ONLY_HANDED_DOWN : 0);
  uint32_t size = 4 * (uint32_t)(end - list), start = sizeof security->descriptor;
  list[0] = LIST_REVISION | size << 16;
  list[1] = 3;
  put_sid(end, user);
  security->descriptor = (struct Descriptor){1, HAS_RIGHTS | INHERITS_NOTHING | SELF_RELATIVE, start + size, 0, 0, start};
  security->attributes = (typeof(security->attributes)){sizeof security->attributes, &security->descriptor, false};
}

bool __ne_is_private(Handle handle, bool must_own) {
  union {
    struct Descriptor head;
    uint32_t words[128];
  } found;
  uint32_t used;
  if (NtQuerySecurityObject(handle, OWNER_PART | RIGHTS_PART, &found, sizeof found, &used) < 0) return false;
  User room;
  Sid user = find_user(&room);
  if (!found.head.rights_at || (must_own && !is_same(user, found.words + found.head.owner_at / 4))) return false;
  const uint32_t *list = found.words + found.head.rights_at / 4, *entry = list + 2;
  for (uint16_t left = (uint16_t)list[1]; left--; entry += (*entry >> 16) / 4) {
    bool gives_nothing = (*entry & 0xff) == DENIES || *entry & ONLY_HANDED_DOWN;
    if (!gives_nothing && !is_same(user, entry + 2) && !is_same(SYSTEM, entry + 2)) return false;
  }
  return true;
}

void __ne_os_user_tag(char *tag) {
  User room;
  Sid user = find_user(&room);
  text_from_number(tag, user[words_in(user) - 1], 10);
}

int32_t __ne_os_is_own_directory(const char *path) {
  int32_t handle = __ne_open_entry(path, READ_ATTRIBUTES | READ_CONTROL, 0);
  if (handle < 0) return false;
  ne_system_status status;
  return closing(handle, __ne_status_of_handle(handle, &status) == 0 &&
                             status.type == ne_filesystem_entry_type_directory && __ne_is_private(handle, true));
}

int32_t __ne_os_set_creation_mask(uint32_t mask) {
  return (int32_t)__atomic_exchange_n(&__ne_creation_mask, mask, __ATOMIC_RELAXED);
}
