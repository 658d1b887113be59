/* Every library that dlopen can reach is already linked into the program. The translator describes them in a table
 * (link/plan/plug-ins/write-table.ts), and this folder does the rest of a loader's work: names, scopes and lifetimes. */
#pragma once

#include <features.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Library Library;
typedef struct Handler Handler;

typedef struct {
  const char *name;
  /* For a thread's own variable, a function that gives its address. */
  void *address;
  uint32_t size, is_thread_local;
} Symbol;

/* A symbol from a library that this one does not say it needs, and which may therefore not be open. */
typedef struct {
  const char *name;
  /* What it was linked to, if anything defines it. */
  Library *provider;
  /* RTLD_LAZY lets it be missing for now. */
  uint64_t may_wait;
} Import;

typedef enum { RESET, CONSTRUCT, DESTROY } Step;

typedef struct {
  uint32_t step, priority;
  void (*run)(int argc, char **argv, char **envp);
} Record;

/* Each list ends in a null. */
struct Library {
  const char *const *paths;
  /* Why it could not be linked. */
  const char *problem;
  /* Sorted by name. */
  const Symbol *symbols;
  uint64_t symbol_count;
  Library *const *needs;
  const Import *imports;
  /* Null for what starts and ends with the program. */
  const Record *records, *records_end;

  /* The table leaves 64 bytes of zeros for these. */
  uint64_t opens;
  /* When it was loaded, and when it joined the global scope. Zero if it has not. */
  uint64_t loaded_at, global_at;
  char *opened_as;
  Handler *_Atomic handlers;
  bool is_started, has_run, is_pinned, is_in_use;
};
_Static_assert(sizeof(Library) <= 128, "the table has no room");

/* The program, what it looks up of libc, and then the rest. Only a program that calls dlopen or dlsym has it. */
extern weak Library *const __dl_libraries[];
enum { PROGRAM, BUILT_IN };

#define EACH_LIBRARY(name) for (Library *const *at_ = __dl_libraries, *name; at_ && (name = *at_); at_++)

static inline bool is_resident(const Library *library) { return !library->records && !library->problem; }
static inline bool is_loaded(const Library *library) { return is_resident(library) || library->loaded_at; }

static inline int count_libraries(void) {
  int count = 0;
  EACH_LIBRARY(library) count++;
  return count;
}

/* The lock is recursive, since constructors may open libraries. Taking it clears the thread's error. */
hidden void __dl_enter(void);
hidden void __dl_leave(void);
/* Joins the texts into the thread's error, and gives null. */
hidden void *__dl_fail(const char *const *texts);
#define FAIL(...) __dl_fail((const char *[]){__VA_ARGS__, 0})

hidden const char *__dl_name_of(const Library *library);
hidden Library *__dl_find_library(const char *path);
/* Fails unless it is the handle of a library that is loaded. */
hidden Library *__dl_check_handle(void *handle);

/* The library and all that it needs, breadth first and ending in a null. `scope` has room for every library. */
hidden void __dl_list_scope(Library *library, Library **scope);
/* The first that defines it, of the global scope and then of `scope`. */
hidden Library *__dl_find_provider(const char *name, Library *const *scope);

hidden void __dl_start(Library *library);
hidden void __dl_unload_unused(void);
