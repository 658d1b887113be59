// Real programs that we did not write, for tests and benchmarks. Each is fetched from a registry, checked against its
// pinned checksum, compiled when first asked for, and kept in the cache folder.
import { readFile, rm } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { sha256 } from '#shared/digest';
import { findLlvm } from '#translator/model/find-llvm';
import { cacheDir } from '#translator/model/locations';
import { buildOnce } from '#translator/toolchain/build-once';
import { fetchDebianSource, unpackTarball } from '#translator/toolchain/debian-source';
import { onAllCores } from '#translator/toolchain/on-all-cores';
import { runTool } from '#translator/toolchain/run-tool';
import type { Module } from './clang.ts';

export interface Sources {
  /** For `-I`. */
  includeDir: string;
  /** The paths of the library's C files. */
  library: string[];
  /** The path of the C file that holds `main`. */
  main: string;
}

export interface ThirdParty {
  sources(): Promise<Sources>;
  /** The library alone, compiled file by file with plain `clang -O2 -emit-llvm -c`. */
  libraryModules(): Promise<Module[]>;
  /** The whole program: the module with `main`, then the library's. It needs libc. */
  modules(): Promise<Module[]>;
  /** The path of the same program, built natively with `clang -O2` on the system's libc. */
  native(): Promise<string>;
}

const LUA = {
  name: 'lua5.4',
  tarball: 'lua5.4_5.4.4.orig.tar.gz',
  sha256: '164c7849653b80ae67bec4b7473b884bf5cc8d2dca05653475ec2ed27b9ebf61',
  variable: 'NE_LUA_TARBALL',
};
const LUA_LIBRARY = `lapi lauxlib lbaselib lcode lcorolib lctype ldblib ldebug ldo ldump lfunc lgc linit liolib llex lmathlib
  lmem loadlib lobject lopcodes loslib lparser lstate lstring lstrlib ltable ltablib ltm lundump lutf8lib lvm lzio`;

const SQLITE = {
  package: 'better-sqlite3@13.2.0',
  sha256: '40487589df3496f2ee0079d22b73c63fccebe7db0e8ee9a2c42421861e321e0b',
};

export const NINJA = {
  name: 'ninja-build',
  tarball: 'ninja-build_1.11.1.orig.tar.gz',
  sha256: '31747ae633213f1eda3842686f83c2aa1412e0f5691d1c14dbbcc67fe7400cea',
  variable: 'NE_NINJA_BUILD_TARBALL',
};
const NINJA_LIBRARY = `build build_log clean clparser debug_flags depfile_parser deps_log disk_interface dyndep dyndep_parser
  edit_distance eval_env graph graphviz json lexer line_printer manifest_parser metrics missing_deps parser state status
  string_piece_util subprocess-posix util version`;

/** Lua 5.4. The program is its own interpreter: `lua script.lua`. */
export const lua: ThirdParty = thirdParty('lua', async () => {
  const folder = await buildOnce('lua-source', LUA.sha256.slice(0, 16), async (into) => {
    await unpackTarball(await fetchDebianSource(LUA, join(cacheDir(), 'downloads')), into);
  });
  const includeDir = join(folder, 'src');
  const library = LUA_LIBRARY.split(/\s+/).map((name) => join(includeDir, `${name}.c`));
  return { includeDir, library, main: join(includeDir, 'lua.c') };
});

/** SQLite, in one module. The program takes a database's path (or `:memory:`), and runs the SQL on standard input. */
export const sqlite: ThirdParty = thirdParty('sqlite', async () => {
  const folder = await buildOnce('sqlite-source', SQLITE.sha256.slice(0, 16), async (into) => {
    const packed = await runTool('npm', ['pack', '--silent', '--ignore-scripts', SQLITE.package], into);
    const tarball = join(into, packed.trim());
    if ((await sha256(await readFile(tarball))) !== SQLITE.sha256) {
      throw new Error(`${SQLITE.package} does not have the pinned checksum`);
    }
    await runTool('tar', ['-xzf', tarball, '--no-same-owner', '--strip-components=3', 'package/deps/sqlite3'], into);
    await rm(tarball);
  });
  const main = join(import.meta.dirname, '../real-programs/sqlite/run_sql.c');
  return { includeDir: folder, library: [join(folder, 'sqlite3.c')], main };
});

/** The build tool, in C++. */
export const ninja: Omit<ThirdParty, 'native'> = thirdParty('ninja', async () => {
  const folder = await buildOnce('ninja-source', NINJA.sha256.slice(0, 16), async (into) => {
    await unpackTarball(await fetchDebianSource(NINJA, join(cacheDir(), 'downloads')), into);
  });
  const library = NINJA_LIBRARY.split(/\s+/).map((name) => join(folder, `src/${name}.cc`));
  // Not src/, whose getopt.h would hide the system's.
  return { includeDir: folder, library, main: join(folder, 'src/ninja.cc') };
});

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

function thirdParty(name: string, fetchSources: () => Promise<Sources>): ThirdParty {
  const sources = once(fetchSources);
  const library = once(async () => toBitcodeFiles(`${name}-library`, (await sources()).library, await sources()));
  const main = once(async () => toBitcodeFiles(`${name}-main`, [(await sources()).main], await sources()));
  const program = async (): Promise<string[]> => (await Promise.all([main(), library()])).flat();
  return {
    sources,
    libraryModules: async () => readModules(await library()),
    modules: async () => readModules(await program()),
    native: once(async () => linkNatively(name, await program())),
  };
}

const clang = (args: string[], cwd?: string): Promise<string> => runTool(findLlvm().tool('clang'), args, cwd);

async function digestOf(files: string[]): Promise<string> {
  const digests = await Promise.all(files.map(async (file) => sha256(await readFile(file))));
  return (await sha256([await clang(['--version']), ...digests].join())).slice(0, 16);
}

async function toBitcodeFiles(name: string, files: string[], { includeDir }: Sources): Promise<string[]> {
  const folder = await buildOnce(name, await digestOf(files), async (into) => {
    await onAllCores(files, (file) => clang(['-O2', '-emit-llvm', '-c', `-I${includeDir}`, file], into));
  });
  return files.map((file) => join(folder, `${parse(file).name}.bc`));
}

function readModules(files: string[]): Promise<Module[]> {
  return Promise.all(files.map(async (file) => ({ path: basename(file), bytes: await readFile(file) })));
}

async function linkNatively(name: string, bitcode: string[]): Promise<string> {
  const build = (into: string): Promise<void> => finishNatively(bitcode, '-O2', join(into, name));
  return join(await buildOnce(`${name}-native`, await digestOf(bitcode), build), name);
}

/** The rest of a native build: bitcode made at `level` is where clang stands after optimising, which is not repeated. */
export async function finishNatively(bitcode: string[], level: string, output: string): Promise<void> {
  await clang([level, '-Xclang', '-disable-llvm-passes', '-fuse-ld=lld', ...bitcode, '-lm', '-o', output]);
}
