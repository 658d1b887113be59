/* The environment, with the variables that POSIX programs expect and Windows lacks. */
#include "program.h"
#include "text.h"
#include "windows/files.h"
#include "windows/start.h"

KERNEL32(const Wide *, GetEnvironmentStringsW, void);
KERNEL32(uint32_t, GetCurrentDirectoryW, uint32_t capacity, Wide *path);
KERNEL32(uint32_t, GetTempPathW, uint32_t capacity, Wide *path);
KERNEL32(uint32_t, GetModuleFileNameW, Handle module, Wide *path, uint32_t capacity);

/* The runtime reads these itself, so they are given in its spelling. Each is a prefix. */
static const char FOLDER_VARIABLES[][16] = {"HOME=",        "TMPDIR=",       "XDG_DATA_HOME=", "NE_PRIVATE_DIR=",
                                            "NE_TEMP_DIR=", "NE_FILES_DIR=", "NE_DIR_"};
enum { MOST_ADDED = 5 };

static char **next_entry, *next_text;

static void tidy(char *path) {
  __ne_os_respell(path);
  char *end = path + text_length(path);
  if (end > path + 1 && end[-1] == '/') end[-1] = 0;
}

/* Permissions are checked against true names, so a granted folder must be given by its own. */
static void spell_truly(char *path) {
  char given[PATH_CAPACITY];
  text_copy(given, path);
  *path = 0;
  for (char *name = given, *end; *name; name = end) {
    for (end = name + 1; *end && *end != '/';) end++;
    char next = *end;
    *end = 0;
    if (!text_append(path, name)) return (void)(*path = 0);
    if (*path == '/') __ne_os_true_name(path);
    *end = next;
  }
}

static void finish_entry(void) {
  char *entry = *next_entry++ = next_text, *value = entry;
  while (*value && *value++ != '=') {}
  for (uint32_t i = 0; i < sizeof FOLDER_VARIABLES / sizeof *FOLDER_VARIABLES; i++) {
    if (text_after(entry, FOLDER_VARIABLES[i]) && text_length(value) < PATH_CAPACITY) tidy(value);
  }
  if (text_after(entry, "NE_DIR_") && text_length(value) < PATH_CAPACITY) spell_truly(value);
  next_text += text_length(entry) + 1;
}

static bool supply(const char *name, const char *value) {
  if (!value || text_length(value) >= PATH_CAPACITY || __ne_variable(name)) return false;
  text_copy(text_copy(text_copy(next_text, name), "="), value);
  finish_entry();
  return true;
}

static char *as_path(char *path, const Wide *wide, uint32_t length) {
  if (__ne_narrow_path(path, wide, length)) tidy(path);
  else *path = 0;
  return path;
}

char *__ne_temporary_folder(char *path) {
  Wide wide[PATH_CAPACITY];
  return as_path(path, wide, GetTempPathW(PATH_CAPACITY, wide));
}

/* Only in an unzipped bundle: a program that lies among the user's downloads must not get to read those. */
static const char *bundle_folder(char *path) {
  WidePath wide;
  as_path(path, wide.text, GetModuleFileNameW(0, wide.text, PATH_CAPACITY));
  uint64_t length = text_length(path), name_length = sizeof "/app.exe" - 1;
  if (length < name_length || !text_equal(path + length - name_length, "/app.exe")) return NULL;
  path_to_parent(path);
  if (!text_append(path, "/manifest.yaml")) return NULL;
  __ne_widen_names(wide.text + wide_length(wide.text) - name_length, "/manifest.yaml");
  path_to_parent(path);
  return GetFileAttributesW(wide.text) == UINT32_MAX ? NULL : path;
}

void __ne_read_environment(void) {
  const Wide *block = GetEnvironmentStringsW(), *end = block;
  uint64_t count = MOST_ADDED + 1;
  for (; *end; end += wide_length(end) + 1) count++;
  /* Only the pages that are used cost memory. */
  uint64_t size = count * (sizeof *next_entry + PATH_CAPACITY) + 3 * (uint64_t)(end - block);
  __ne_environment = next_entry = lasting_memory(size);
  next_text = (char *)(next_entry + count);
  char path[PATH_CAPACITY];
  Wide wide[PATH_CAPACITY];
  supply("PWD", as_path(path, wide, GetCurrentDirectoryW(PATH_CAPACITY, wide)));
  for (; *block; block += wide_length(block) + 1) {
    __ne_narrow(next_text, block, wide_length(block));
    /* Windows keeps each drive's working directory under a name such as "=C:". */
    if (*next_text != '=' && !text_after(next_text, "PWD=")) finish_entry();
  }
  if (supply("HOME", __ne_variable("USERPROFILE"))) supply("XDG_DATA_HOME", __ne_variable("LOCALAPPDATA"));
  supply("TMPDIR", __ne_temporary_folder(path));
  supply("NE_FILES_DIR", bundle_folder(path));
}
