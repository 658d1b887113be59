import { basename, join } from 'node:path';
import type { CommandFor, CompileSettings } from './compilation.ts';
import { runCompiler } from './run-compiler.ts';

const TARGET = 'x86_64-unknown-linux-gnu';
const INSTALL_HINT = `Install Rust, and \`rustup target add ${TARGET}\`. NE_RUSTC names a rustc that is not on the PATH.`;

/** Fat LTO into a static library is what brings `core` and `alloc` into the one module. */
const FLAGS = [
  ...['--target', TARGET, '--crate-type', 'staticlib'],
  ...['-C', 'panic=abort', '-C', 'lto=fat', '-C', 'codegen-units=1'],
];

export async function rustcCommands(settings: CompileSettings): Promise<CommandFor> {
  const { folder, optimise, rustcFlags, colour } = settings;
  const tool = { command: process.env.NE_RUSTC || 'rustc', cwd: folder, installHint: INSTALL_HINT };
  const ask = async (...args: string[]): Promise<string> => (await runCompiler({ ...tool, args })).stdout.trim();
  const [sysroot, version] = await Promise.all([ask('--print', 'sysroot'), ask('-vV')]);
  const commit = /^commit-hash: (\w+)/m.exec(version)?.[1];
  const args = [
    ...FLAGS,
    ...['-C', `opt-level=${optimise}`, '--color', colour ? 'always' : 'never'],
    ...(rustcFlags.some((flag) => flag.startsWith('--edition')) ? [] : ['--edition', '2021']),
    `--remap-path-prefix=${folder}=.`,
    // Where the library's source is installed, panic messages would name that copy.
    `--remap-path-prefix=${join(sysroot, 'lib', 'rustlib', 'src', 'rust')}=/rustc/${commit}`,
    ...rustcFlags,
  ];
  return (source, _language, outDir) => {
    const crate = basename(source, '.rs').replace(/\W/g, '_');
    const name = rustcFlags.some((flag) => flag.startsWith('--crate-name')) ? [] : ['--crate-name', crate];
    return { ...tool, args: [...args, ...name, '--emit=llvm-bc,link', '--out-dir', outDir, source] };
  };
}
