// What a translated program is held against on Wasm: the same sources, compiled by clang for wasm32 on Debian's wasi-libc.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '#shared/digest';
import { requirePackages } from '#tests/support/require-packages';
import { findLlvm } from '#translator/model/find-llvm';
import { buildOnce } from '#translator/toolchain/build-once';
import { runTool } from '#translator/toolchain/run-tool';

/** WASI's libc has no setjmp, so there Lua aborts on an error. It has signals and `clock` only on request, and no `tmpnam`. */
export const LUA_WASI_FLAGS = [
  ...['-D__wasm_exception_handling__', '-DLUAI_THROW(L,c)=abort()', '-DLUAI_TRY(L,c,a)=a', '-Dluai_jmpbuf=int'],
  ...['-D_WASI_EMULATED_SIGNAL', '-D_WASI_EMULATED_PROCESS_CLOCKS'],
  ...['-DLUA_TMPNAMBUFSIZE=32', '-Dlua_tmpnam(b,e)=(e=1)'],
];

/** Like the translated one it takes its locks, but WASI has no threads, so they do nothing. */
export const SQLITE_WASI_FLAGS = [
  ...['-DSQLITE_THREADSAFE=1', '-DSQLITE_MUTEX_NOOP'],
  ...['-D_WASI_EMULATED_MMAN', '-D_WASI_EMULATED_GETPID', '-D_WASI_EMULATED_SIGNAL', '-D_WASI_EMULATED_PROCESS_CLOCKS'],
];

const EMULATIONS = ['signal', 'process-clocks', 'mman', 'getpid'].map((name) => `-lwasi-emulated-${name}`);

export async function buildDirectly(files: string[], flags: string[]): Promise<Uint8Array> {
  requirePackages(['wasi-libc']);
  const clang = findLlvm().tool('clang');
  const inputs = [await runTool(clang, ['--version']), ...flags, ...files.map((file) => readFileSync(file, 'utf8'))];
  const folder = await buildOnce('direct-wasm', (await sha256(inputs.join())).slice(0, 16), async (into) => {
    writeFileSync(join(into, 'setjmp.h'), '');
    const machine = ['--target=wasm32-wasi', '--sysroot=/usr', '--no-wasm-opt', '-Wl,-z,stack-size=8388608'];
    await runTool(clang, [...machine, '-O2', '-w', '-I.', ...flags, ...files, ...EMULATIONS, '-o', 'app.wasm'], into);
  });
  return readFileSync(join(folder, 'app.wasm'));
}
