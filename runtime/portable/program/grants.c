/* How far ne_filesystem reaches. The start-up code asks before the sandbox is closed. */
#include "program.h"
#include "text.h"

const char *__ne_granted_folder(uint32_t index) {
  char name[32];
  text_from_number(text_copy(name, "NE_DIR_"), index + 1, 10);
  return has_permission(PERMISSION_FILESYSTEM) ? __ne_variable(name) : NULL;
}

bool __ne_has_all_files(void) { return has_permission(PERMISSION_FILESYSTEM) && !__ne_granted_folder(0); }
