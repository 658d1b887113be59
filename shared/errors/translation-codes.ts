import type { CodeInfo } from './code-info.ts';

function refusal(title: string, fix: string): CodeInfo {
  return { status: 422, title, fix };
}

function fault(title: string, fix: string): CodeInfo {
  return { status: 422, title, fix, transient: true };
}

export const TRANSLATION_CODES = {
  invalid_module: refusal(
    'A module is not valid LLVM bitcode or text',
    'Compile it again with `clang -emit-llvm -c`, and zip the file unchanged.',
  ),
  unsupported_llvm_version: refusal('A module comes from an LLVM that is too new', 'Compile with LLVM 14 to 22.'),
  unsupported_target: refusal(
    'A module was compiled for a machine that is not 64-bit and little endian, or is unknown',
    'Compile with `--target=x86_64-linux-gnu`.',
  ),
  inline_assembly: refusal('A module holds assembly', 'Write it in the source language, or use a compiler builtin.'),
  cpu_intrinsic: refusal(
    'A module uses an instruction of one CPU',
    'Use plain code or generic vectors (`vector_size`), and drop `-march` flags.',
  ),
  long_double: refusal('A module computes with 80-bit `long double`', 'Compile with `-mlong-double-64`.'),
  ifunc: refusal(
    'A module has an ifunc, a function that a dynamic loader would choose',
    'Choose the function through an ordinary function pointer.',
  ),
  address_space: refusal(
    'A module has pointers into a special address space, such as `__seg_fs`',
    'Use ordinary pointers.',
  ),
  exceptions: refusal('An exception could not reach its handler', 'Compile with `--target=x86_64-linux-gnu`.'),
  not_portable: refusal(
    'A module uses something that is not known to behave the same on every target',
    'Rewrite the function without it.',
  ),
  reserved_symbol: refusal('A module uses a name that belongs to the start-up code', 'Rename the symbol.'),
  undefined_symbol: refusal(
    'A symbol is used but not defined',
    'Add the module that defines it to the archive, or its package to manifest.yaml. docs/authors/libc.md says what libc leaves out.',
  ),
  duplicate_symbol: refusal('A symbol is defined twice', 'Remove one definition, or make it `static`.'),
  symbol_mismatch: refusal(
    'A symbol is a function in one module and data in another',
    'Declare it the same way in both.',
  ),
  abi_mismatch: refusal(
    'Modules that were compiled for different machines cannot work together',
    'Compile every module with `--target=x86_64-linux-gnu`.',
  ),
  main_needs_libc: refusal(
    '`main` is the entry point only with libc',
    'Declare libc in manifest.yaml, or name the function `ne_core_main`.',
  ),
  static_data_too_large: refusal(
    'A program’s global and static variables do not fit in 2 GiB',
    'Allocate the large arrays as the program runs, with `malloc` or `ne_core_allocate`.',
  ),
  link_failed: refusal('The linker refused the program', 'The message is the linker’s own, and names the cause.'),
  output_too_large: fault('A program is too large', 'Shrink its data, or raise NE_MAX_OUTPUT_BYTES.'),
  worker_crashed: fault(
    'LLVM crashed on a module',
    'Compile the module again, perhaps with other flags. If it still fails, report it with the file.',
  ),
  worker_out_of_memory: fault(
    'A module needs more memory than a worker has',
    'Split the module, or raise NE_MAX_WORKER_MEMORY_BYTES.',
  ),
  build_timeout: fault('The build took too long', 'Split the program into packages, or raise NE_MAX_BUILD_SECONDS.'),
  toolchain_unavailable: {
    status: 503,
    title: 'The translator cannot use its toolchain',
    fix: 'Run `npm run setup`, or set NE_LLVM_DIR to an installed LLVM 22.',
    transient: true,
  },
} as const satisfies Record<string, CodeInfo>;
