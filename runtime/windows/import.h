/* Calls into Windows' DLLs from an ELF object. Each function gets a stub, and a record in a section that is not loaded.
 * The linker keeps or drops the two together, and link/windows/imports.ts makes the import table from the records. */
#pragma once

#define WINAPI __attribute__((ms_abi))

#define IMPORT(dll, Result, name, ...)                                                                      \
  __asm__(".section .text.__ne_" #name ",\"axG\",@progbits,__ne_" #name ",comdat\n"                         \
          ".weak __ne_" #name "\n.hidden __ne_" #name "\n"                                                  \
          "__ne_" #name ": jmp *0(%rip)\n"                                                                  \
          ".section .ne.imports,\"G\",@progbits,__ne_" #name ",comdat\n"                                    \
          ".quad __ne_" #name "\n.asciz \"" dll ".dll\"\n.asciz \"" #name "\"\n.text\n");                   \
  WINAPI __attribute__((visibility("hidden"))) Result name(__VA_ARGS__) __asm__("__ne_" #name)

#define KERNEL32(...) IMPORT("kernel32", __VA_ARGS__)
