/* The first code to run. An upload may define any symbol that is not named __ne_*, memcpy included, so until __ne_run
 * nothing else may be used, not even by way of a struct copy. A test follows the relocations to make sure. */
#include "linux/sandbox.h"
#include "linux/syscall.h"
#include "program.h"
#include "text.h"

/* As env and timeout use it: the launcher failed, not the program. */
enum { EXIT_NOT_CONFINED = 125 };

enum { PR_SET_DUMPABLE = 4, PR_SET_NO_NEW_PRIVS = 38 };

__asm__(".section .text._start,\"ax\",@progbits\n"
        ".globl _start\n"
        ".type _start,@function\n"
        "_start:\n"
        START_CODE
        ".size _start, . - _start\n"
        ".text\n");

static _Noreturn void refuse(const char *message) {
  __ne_print(STANDARD_ERROR, message);
  __ne_os_exit(EXIT_NOT_CONFINED);
}

static void confine(void) {
  const char *mode = __ne_variable("NE_SANDBOX");
  if (!mode || !*mode) mode = "auto";
  /* A program from before NE_DIR_1 would ignore that variable. It fails the second probe, which it does not know. */
  bool is_probe = text_equal(mode, "probe") || text_equal(mode, "probe-dirs");
  bool is_required = is_probe || text_equal(mode, "require");
  /* A misspelt "require" must not run the program unconfined. */
  if (!is_required && !text_equal(mode, "auto")) refuse("ne: NE_SANDBOX must be auto, require or probe\n");

  SYSCALL(SYS_prctl, PR_SET_NO_NEW_PRIVS, 1);
  /* Hands /proc/self/mem, through which code could be rewritten, over to root. */
  if (has_permission(PERMISSION_FILESYSTEM)) SYSCALL(SYS_prctl, PR_SET_DUMPABLE, 0);
  /* Whichever of the two the kernel has is worth having. */
  bool has_landlock = __ne_apply_landlock(!is_probe);
  bool has_seccomp = __ne_apply_seccomp();
  if (is_required && !(has_landlock && has_seccomp)) {
    refuse("ne: cannot confine this program: the kernel lacks Landlock or seccomp; run the wasm build instead\n");
  }
  if (is_probe) __ne_os_exit(0);
}

/* The kernel leaves argc, then argv and envp, each ending in null, on the stack. */
_Noreturn void __ne_start(int64_t *stack) {
  int32_t argc = (int32_t)stack[0];
  char **argv = (char **)(stack + 1);
  __ne_environment = argv + argc + 1;
  if (__ne_keep_cpu_count) __ne_keep_cpu_count();
  confine();
  __ne_run(argc, argv);
}
