import { join } from 'node:path';
import type { Limits } from '#shared/limits';
import type { MainTarget } from '#shared/targets';
import type { BuiltInSymbols } from '../link/plan/symbol-table.ts';
import type { Llvm } from '../model/find-llvm.ts';
import type { Definition } from '../model/summary.ts';
import type { HostHelpers, WorkerSetup } from '../workers/worker-command.ts';
import { partsDir } from './build-once.ts';
import type { LatePart } from './late-part.ts';

export interface CxxLibrary {
  dir: string;
  /** Linked first, it gives the C locale only the facets that narrow streams use. */
  fewFacetsDir: string;
  symbols: Map<string, Definition>;
}

export interface Toolchain {
  /** Changes whenever anything that decides a program's bytes does, and is the same on any machine otherwise. */
  id: string;
  llvm: Llvm;
  helpers: HostHelpers | undefined;
  /** Each holds an archive for each target. */
  runtimeDir: string;
  libcDirs: string[];
  /** The modules that those were made of. */
  libcBitcode(): Promise<string[]>;
  /** The rest of libc, and the symbols for which a program needs it. */
  textTables: LatePart<string>;
  tableUsers: Set<string>;
  cxxLibrary: LatePart<CxxLibrary>;
  unwindingLibc: LatePart<string>;
  builtins: Record<MainTarget, string>;
  symbols: BuiltInSymbols;
  codeCache: string | undefined;
}

export const archiveIn = (dir: string, target: MainTarget): string => join(dir, `${target}.a`);

/** In link order. `first` are the folders of more. */
export function archivesFor(
  { libcDirs, runtimeDir, builtins }: Toolchain,
  target: MainTarget,
  withLibc: boolean,
  first: string[] = [],
): string[] {
  return [
    ...[...first, ...(withLibc ? libcDirs : []), runtimeDir].map((dir) => archiveIn(dir, target)),
    builtins[target],
  ];
}

export function workerSetup({ llvm, helpers, builtins, codeCache }: Toolchain, limits: Limits): WorkerSetup {
  // All the parts, since some are built after the workers start.
  return { llvm, helpers, limits, codeCache, toolchainPaths: [partsDir(), ...Object.values(builtins)] };
}
