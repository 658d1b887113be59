/* Scopes, and looking in them. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "library.h"

static int compare_name(const void *name, const void *symbol) { return strcmp(name, ((const Symbol *)symbol)->name); }

static const Symbol *find_symbol(const Library *library, const char *name) {
  return bsearch(name, library->symbols, library->symbol_count, sizeof(Symbol), compare_name);
}

static void *address_of(const Symbol *symbol) {
  return symbol->is_thread_local ? ((void *(*)(void))symbol->address)() : symbol->address;
}

void __dl_list_scope(Library *library, Library **scope) {
  int count = 0;
  scope[count++] = library;
  for (int next = 0; next < count; next++) {
    for (Library *const *need = scope[next]->needs; *need; need++) {
      int at = 0;
      while (at < count && scope[at] != *need) at++;
      if (at == count) scope[count++] = *need;
    }
  }
  scope[count] = 0;
}

static Library *find_global(const char *name, const Library *after) {
  Library *first = 0;
  EACH_LIBRARY(library) {
    if (library == after || !(is_resident(library) || library->global_at)) continue;
    if ((!first || library->global_at < first->global_at) && find_symbol(library, name)) first = library;
  }
  return first;
}

static Library *find_in(Library *const *scope, const char *name) {
  while (*scope && !find_symbol(*scope, name)) scope++;
  return *scope;
}

Library *__dl_find_provider(const char *name, Library *const *scope) {
  return find_global(name, 0) ?: find_in(scope, name);
}

Library *__dl_check_handle(void *handle) {
  EACH_LIBRARY(library) {
    if (library == handle && is_loaded(library)) return library;
  }
  return FAIL("shared object not open");
}

static void *look_up(Library *caller, void *handle, const char *name) {
  bool is_relative = handle == RTLD_DEFAULT || handle == RTLD_NEXT;
  Library *library = __dl_check_handle(is_relative ? caller : handle);
  if (!library) return 0;
  bool is_program = library == __dl_libraries[PROGRAM];
  Library *scope[count_libraries() + 1], *provider;
  __dl_list_scope(library, scope);
  if (handle == RTLD_NEXT) provider = is_program ? find_global(name, library) : find_in(scope + 1, name);
  else provider = is_relative || is_program ? __dl_find_provider(name, scope) : find_in(scope, name);
  if (!provider) return FAIL(__dl_name_of(library), ": undefined symbol: ", name);
  /* Nothing tells the caller which handle keeps this address good. */
  if (handle == RTLD_DEFAULT && provider != library) provider->is_pinned = true;
  return address_of(find_symbol(provider, name));
}

/* A plug-in's dlsym, which says who is asking. */
void *__dl_dlsym(Library *caller, void *handle, const char *name) {
  __dl_enter();
  void *address = look_up(caller, handle, name);
  __dl_leave();
  return address;
}

weak void *dlsym(void *restrict handle, const char *restrict name) {
  return __dl_dlsym(__dl_libraries ? __dl_libraries[PROGRAM] : 0, handle, name);
}

/* A static link has one version of each symbol. */
weak void *dlvsym(void *restrict handle, const char *restrict name, const char *restrict version) {
  return dlsym(handle, name);
}

/* On Wasm a function's address is a small number, so nothing lies "inside" a function, and its size is 0. */
weak int dladdr(const void *address, Dl_info *info) {
  int is_found = 0;
  __dl_enter();
  EACH_LIBRARY(library) {
    for (uint64_t i = 0; is_loaded(library) && i < library->symbol_count; i++) {
      const Symbol *symbol = &library->symbols[i];
      uintptr_t offset = (uintptr_t)address - (uintptr_t)symbol->address;
      if (symbol->is_thread_local || (offset && offset >= symbol->size)) continue;
      *info = (Dl_info){__dl_name_of(library), library, symbol->name, symbol->address};
      is_found = 1;
    }
  }
  __dl_leave();
  return is_found;
}
