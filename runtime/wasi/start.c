/* The first code to run. There is no sandbox to close here: the host decides what the module can reach. */
#include "program.h"
#include "wasi/turns.h"

/* WASI writes 32-bit pointers. Going backwards widens them where they are. */
static void widen(char **pointers, uint32_t count) {
  typedef Address __attribute__((may_alias)) Narrow;
  pointers[count] = NULL;
#pragma clang loop unroll(disable)
  while (count--) pointers[count] = (char *)(uintptr_t)((Narrow *)pointers)[count];
}

/* The strings live in this frame, which never returns, so that a program with no use for the heap links none. */
void _start(void) {
  uint32_t argc = 0, arguments_size = 0, variable_count = 0, variables_size = 0;
  if (__ne_wasi_args_sizes_get(address_of(&argc), address_of(&arguments_size))) argc = 0;
  if (__ne_wasi_environ_sizes_get(address_of(&variable_count), address_of(&variables_size))) variable_count = 0;

  char *argv[argc + 2], *envp[variable_count + 1], arguments[arguments_size + 1], variables[variables_size + 1];
  if (argc && __ne_wasi_args_get(address_of(argv), address_of(arguments))) argc = 0;
  if (variable_count && __ne_wasi_environ_get(address_of(envp), address_of(variables))) variable_count = 0;
  widen(argv, argc);
  widen(envp, variable_count);
  /* Programs count on argv[0], and node:wasi gives none unless it is told to. */
  if (!argc) {
    arguments[0] = 0;
    argv[argc++] = arguments;
    argv[argc] = NULL;
  }
  __ne_environment = envp;
  if (__ne_run_in_turns) __ne_run_in_turns((int32_t)argc, argv);
  __ne_run((int32_t)argc, argv);
}
