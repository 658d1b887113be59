/* dlopen and dlclose. */
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include "library.h"

static uint64_t ticks;

static bool can_load(const Library *library, const char *name, Library *const *scope, bool is_lazy) {
  if (library->problem) return FAIL(name, ": ", library->problem);
  for (const Import *import = library->imports; import->name; import++) {
    Library *found = __dl_find_provider(import->name, scope);
    if (!found && !(is_lazy && import->may_wait)) return FAIL(name, ": undefined symbol: ", import->name);
    if (found && found != import->provider) {
      return FAIL(name, ": ", import->name, " is in ", __dl_name_of(found),
                  ", but several plug-ins define it, and this one was linked to another");
    }
  }
  return true;
}

static Library *open_library(const char *name, int mode) {
  if (!(mode & (RTLD_LAZY | RTLD_NOW))) return FAIL("invalid mode for dlopen(): Invalid argument");
  if (!name || !*name) return __dl_libraries ? __dl_libraries[PROGRAM] : FAIL("the program has no table of symbols");
  Library *library = __dl_find_library(name);
  if (!library || (mode & RTLD_NOLOAD && !is_loaded(library))) return 0;

  Library *scope[count_libraries() + 1];
  __dl_list_scope(library, scope);
  for (Library **each = scope; *each; each++) {
    const char *shown = *each == library ? name : __dl_name_of(*each);
    if (!is_loaded(*each) && !can_load(*each, shown, scope, mode & RTLD_LAZY)) return 0;
  }
  if (!is_loaded(library) && strchr(name, '/')) library->opened_as = strdup(name);
  for (Library **each = scope; *each; each++) {
    if (is_resident(*each)) continue;
    if (!(*each)->loaded_at) (*each)->loaded_at = ++ticks;
    if (mode & RTLD_GLOBAL && !(*each)->global_at) (*each)->global_at = ++ticks;
  }
  library->opens++;
  if (mode & RTLD_NODELETE) library->is_pinned = true;
  __dl_start(library);
  return library;
}

/* What constructors and destructors have left of errors is not this call's. */
static void clear_error(void) { dlerror(); }

weak void *dlopen(const char *name, int mode) {
  __dl_enter();
  Library *library = open_library(name, mode);
  if (library) clear_error();
  __dl_leave();
  return library;
}

weak int dlclose(void *handle) {
  __dl_enter();
  Library *library = __dl_check_handle(handle);
  if (library && !is_resident(library)) {
    if (library->opens) {
      library->opens--;
      __dl_unload_unused();
      clear_error();
    } else {
      library = FAIL(__dl_name_of(library), ": shared object not open");
    }
  }
  __dl_leave();
  return library ? 0 : -1;
}

static void say(const char *text) { write(STDERR_FILENO, text, strlen(text)); }

/* Stands for a function that nothing defines, in a plug-in that RTLD_LAZY has let in. */
_Noreturn void __dl_undefined(const char *library, const char *name) {
  FAIL("symbol lookup error: ", library, ": undefined symbol: ", name, "\n");
  say(dlerror());
  _exit(127);
}
