// Builds what is missing of the toolchain. Each part's folder is named by a digest of its inputs.
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { findLlvm, INSTALL_HINT, LLVM_MAJOR, type Llvm } from '../model/find-llvm.ts';
import { projectRoot } from '../model/locations.ts';
import type { HostHelpers } from '../workers/worker-command.ts';
import { readSymbols } from './build-archives.ts';
import { buildCodeCache } from './build-code-cache.ts';
import { buildOnce } from './build-once.ts';
import { compileRuntime, PLATFORM_SYMBOLS, RUNTIME_SOURCES } from './build-runtime.ts';
import { findBuiltins, installedPaths } from './builtins.ts';
import { digestInputs, sourceFiles } from './digest-inputs.ts';
import { byName, cxxLibrary, unwindingLibc } from './late-libraries.ts';
import { findTableUsers, type LibcLibrary, libcPart, NE_HEADERS } from './libc-parts.ts';
import { Library } from './library.ts';
import { LIBC_PORT, type LibcPart } from './musl/build-libc.ts';
import { runTool } from './run-tool.ts';
import type { Toolchain } from './toolchain.ts';

const inTranslator = (...paths: string[]): string[] => paths.map((path) => `services/translator/${path}`);

/** What decides the objects that a module becomes. */
const CODE_GENERATION = inTranslator('llvm', 'passes', 'link', 'model', 'workers/run-task.ts');

async function llvmVersion(llvm: Llvm): Promise<string> {
  const version = (await runTool(llvm.tool('llvm-config'), ['--version'])).trim();
  if (Number.parseInt(version, 10) === LLVM_MAJOR) return version;
  throw new NeError('toolchain_unavailable', `${llvm.dir} holds LLVM ${version}, not ${LLVM_MAJOR}.`, {
    hint: INSTALL_HINT,
  });
}

async function buildHelpers(llvm: Llvm): Promise<HostHelpers | undefined> {
  if (process.platform !== 'linux') return undefined;
  const sources = inTranslator('workers/confine.c', 'link/resident-linker.c');
  const helpersIn = (folder: string): HostHelpers => ({
    confine: join(folder, 'confine'),
    residentLinker: join(folder, 'resident-linker.so'),
  });
  return helpersIn(
    await buildOnce('helpers', digestInputs(sources, process.arch), async (folder) => {
      const { confine, residentLinker } = helpersIn(folder);
      const outputs = [
        ['-o', confine],
        ['-shared', '-fPIC', '-o', residentLinker, '-ldl'],
      ];
      await Promise.all(
        sources.map((source, index) =>
          runTool(llvm.tool('clang'), ['-O2', '-fuse-ld=lld', source, ...(outputs[index] ?? [])], projectRoot),
        ),
      );
    }),
  );
}

export async function buildToolchain(): Promise<Toolchain> {
  const llvm = findLlvm();
  const version = await llvmVersion(llvm);
  const builtins = findBuiltins(llvm);
  const setup = { llvm, helpers: await buildHelpers(llvm) };

  const passes = digestInputs(CODE_GENERATION, version);
  const runtimeSources = sourceFiles(RUNTIME_SOURCES).filter((file) => !file.startsWith(`${LIBC_PORT}/`));
  const runtime = new Library(setup, {
    name: 'runtime',
    digest: digestInputs([...runtimeSources, ...NE_HEADERS, ...inTranslator('toolchain/build-runtime.ts')], passes),
    title: 'the runtime',
    inputs: (workplace) => compileRuntime(llvm, workplace),
  });
  await runtime.build();
  const part = (name: LibcPart): LibcLibrary => libcPart(setup, version, passes, name);
  const [libc, tables] = [[part('port'), part('musl')], part('tables')];
  const libcDirs: string[] = [];
  for (const { library } of libc) libcDirs.push(await library.build());
  const [cxx, unwinding] = [cxxLibrary(setup, version, passes), unwindingLibc(setup, libc)];

  const { binaryen } = JSON.parse(await readFile(join(projectRoot, 'package.json'), 'utf8')).dependencies;
  const helperRoutines = await Promise.all(installedPaths(builtins).map((path) => readFile(path)));
  const whole = digestInputs(
    [...inTranslator('compiler', 'pipeline', 'workers/compile-module.ts'), 'shared/format'],
    // It compresses the bundles and the portable artifact.
    process.versions.zlib,
    ...[runtime.dir, ...libcDirs, tables.library.dir, unwinding.dir].map((folder) => basename(folder)),
    cxx.digest,
    ...helperRoutines,
  );
  const id = `llvm-${version}+binaryen-${binaryen}+${whole}`;
  const runtimeSymbols = byName([...PLATFORM_SYMBOLS, ...(await readSymbols(runtime.dir))]);
  return {
    id,
    codeCache: await buildCodeCache(llvm, id),
    ...setup,
    runtime,
    libc: libc.map(({ library }) => library),
    libcBitcode: async () => (await Promise.all([...libc, tables].map(({ bitcode }) => bitcode()))).flat(),
    textTables: tables.library,
    tableUsers: await findTableUsers(libcDirs, runtimeSymbols),
    cxxLibrary: cxx.part,
    unwindingLibc: unwinding,
    builtins,
    symbols: {
      runtime: runtimeSymbols,
      libc: byName((await Promise.all(libcDirs.toReversed().map(readSymbols))).flat()),
    },
  };
}
