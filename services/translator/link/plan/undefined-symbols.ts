import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic } from '#shared/errors/ne-error';
import { isCxxLibraryName } from '../../model/cxx-names.ts';
import type { LinkModule, SymbolTable } from './symbol-table.ts';

export const DECLARE_LIBC =
  'Add these lines to manifest.yaml in the archive:\n- dependency:\n    name: libc\n    major: 1';

const WITH_OUR_HEADERS = 'compile with `ne-cloud build` or `ne-cloud c++`, which bring the right headers';
/** Such a module also names things that look like libstdc++'s, such as `std::exception_ptr`'s members. */
const OF_LIBCXX = /St(3__1|3__2|6__ndk1)/;

const without = (flags: string): string =>
  `Compile without ${flags}: its support library is not available here. Use it in a native build.`;
/** What a compiler's flag makes a module call. */
const INSTRUMENTS: [RegExp, string][] = [
  [/^(llvm_gc(da|ov)_|__gcov)/, without('`--coverage` (or `-fprofile-arcs`)')],
  [/^__llvm_profile/, without('`-fprofile-generate` or `-fprofile-instr-generate`')],
  [/^(_?mcount|__fentry__)$/, without('`-pg`')],
  [/^__((hw)?a|ub|t|m)san|^__sanitizer_/, without('sanitizers (`-fsanitize`)')],
  [/^(__kmpc_|omp_)/, without('`-fopenmp`')],
];

function cxxHint({ summary }: LinkModule, table: SymbolTable): string {
  if (summary.references.some(({ name }) => OF_LIBCXX.test(name))) {
    return `The module was compiled for libc++, and the C++ library here is libstdc++. Use \`--target=x86_64-linux-gnu -stdlib=libstdc++\`, or ${WITH_OUR_HEADERS}.`;
  }
  if (!table.withLibc) return `It is in the C++ library, which comes with libc. ${DECLARE_LIBC}`;
  return `The C++ library here is GCC 12's libstdc++, and the module seems to be for a newer one. Use GCC 12's headers, or ${WITH_OUR_HEADERS}.`;
}

function hintFor(name: string, module: LinkModule, table: SymbolTable): string | undefined {
  if (table.isInLibc(name)) {
    const retarget = module.summary.abi.libc ? '' : 'Compile with `--target=x86_64-linux-gnu`. ';
    return `It is in libc, which is not declared. ${retarget}${DECLARE_LIBC}`;
  }
  if (isCxxLibraryName(name)) return cxxHint(module, table);
  if (/^_(R|ZN(4core|5alloc|3std))/.test(name)) {
    return 'Rust’s library must be in the module. Use `ne-cloud build`, or give rustc `-C lto=fat -C codegen-units=1 --emit=llvm-bc,link`.';
  }
  return INSTRUMENTS.find(([names]) => names.test(name))?.[1];
}

export function undefinedSymbol(name: string, module: LinkModule, table: SymbolTable): Diagnostic {
  return errorDiagnostic('undefined_symbol', `\`${name}\` is used in ${module.path}, but nothing defines it.`, {
    file: module.path,
    symbol: name,
    hint: hintFor(name, module, table),
  });
}
