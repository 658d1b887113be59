/* How a platform's start-up code hands over to the portable runtime, and how a program ends. */
#pragma once

#include "platform.h"

/* The translator generates these two for each program. */
extern const struct {
  char hash[65];
  uint8_t permissions;
} __ne_app;
int32_t __ne_entry(int32_t argc, char **argv, char **envp);

/* The bits are those of shared/packages/permissions.ts. */
typedef enum { PERMISSION_FILESYSTEM = 1, PERMISSION_SOCKET = 2 } Permission;
static inline bool has_permission(Permission permission) { return __ne_app.permissions & permission; }

/* The environment that the program was started with. The program gets a copy of the array, which libc may edit. */
extern char **__ne_environment;
const char *__ne_variable(const char *name);

/* Whoever starts a program that has ne_filesystem may hold it to some folders. This gives each, and then null. */
const char *__ne_granted_folder(uint32_t index);
/* Whether it has ne_filesystem, and is not held to any. */
bool __ne_has_all_files(void);

/* Reads the zones that the program starts with, before the sandbox closes. Only a program that can read zones has it. */
void __ne_keep_time_zones(void);

_Noreturn void __ne_run(int32_t argc, char **argv);
_Noreturn void __ne_run_thread(OsThread *thread);
_Noreturn void __ne_exit(int32_t code);

/* Calls back in the middle of other code, and leaves that code's state as it was. */
void __ne_interrupt(ne_system_interrupt callback, int32_t signal);

/* What a shell reports for SIGABRT. */
#define EXIT_ABORTED 134

/* Says why on standard error, and aborts. */
_Noreturn void __ne_fatal(const char *message);

/* Blocking, and with nobody to tell of a failure but the caller. */
bool __ne_print(int32_t file, const char *text);
