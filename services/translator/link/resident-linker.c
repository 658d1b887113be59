/* Keeps lld resident. Nearly all of a small link's time is the dynamic loader's and LLVM's start-up, so this library,
   preloaded into the stock lld, takes the place of its main: for each request it forks, and the child runs the real one.

   A request is a line on standard input: a flavor, `@file` with the arguments, and a mark. The program goes to standard
   output. Descriptor 3 gets lld's messages, and then a byte that is zero for success. Both end with the mark. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef int main_function(int, char **, char **);
typedef int start_function(main_function *, int, char **, void *, void *, void *, void *);

enum { MESSAGES = 3 };

static main_function *linker_main;

/* Every link would register all of LLVM's back ends, which only link-time optimisation uses. */
#define WITHOUT(cpu) \
  void LLVMInitialize##cpu##TargetInfo(void) {} \
  void LLVMInitialize##cpu##Target(void) {} \
  void LLVMInitialize##cpu##TargetMC(void) {} \
  void LLVMInitialize##cpu##AsmPrinter(void) {} \
  void LLVMInitialize##cpu##AsmParser(void) {}
WITHOUT(AArch64) WITHOUT(AMDGPU) WITHOUT(ARM) WITHOUT(AVR) WITHOUT(BPF) WITHOUT(Hexagon) WITHOUT(Lanai)
WITHOUT(LoongArch) WITHOUT(M68k) WITHOUT(Mips) WITHOUT(MSP430) WITHOUT(NVPTX) WITHOUT(PowerPC) WITHOUT(RISCV)
WITHOUT(Sparc) WITHOUT(SPIRV) WITHOUT(SystemZ) WITHOUT(VE) WITHOUT(WebAssembly) WITHOUT(X86) WITHOUT(XCore) WITHOUT(Xtensa)

/* And it would reset and parse LLVM's own options, which copies every page that holds one. No link sets any. */
void reset_options(void) __asm__("_ZN4llvm2cl25ResetAllOptionOccurrencesEv");
int parse_options(void) __asm__("_ZN4llvm2cl23ParseCommandLineOptionsEiPKPKcNS_9StringRefEPNS_11raw_ostreamEPNS_3vfs10FileSystemES2_b");
void reset_options(void) {}
int parse_options(void) { return 1; }

static int serve(int argc, char **argv, char **envp) {
  (void)argc;
  char request[4200];
  while (fgets(request, sizeof request, stdin)) {
    char *flavor = strtok(request, " ");
    char *response_file = strtok(NULL, " ");
    char *mark = strtok(NULL, "\n");
    pid_t child = fork();
    if (child == 0) {
      dup2(MESSAGES, STDERR_FILENO);
      char *arguments[] = {argv[0], "-flavor", flavor, response_file, NULL};
      _exit(linker_main(4, arguments, envp));
    }
    int status = -1;
    if (child > 0) waitpid(child, &status, 0);
    dprintf(STDOUT_FILENO, "%s", mark);
    dprintf(MESSAGES, "%c%s", status != 0, mark);
  }
  return 0;
}

int __libc_start_main(main_function *main, int argc, char **argv, void *init, void *fini, void *loader_fini, void *stack) {
  linker_main = main;
  start_function *start = (start_function *)dlsym(RTLD_NEXT, "__libc_start_main");
  return start(serve, argc, argv, init, fini, loader_fini, stack);
}
