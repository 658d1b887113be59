import type { Limits } from '#shared/limits';
import type { Target } from '#shared/targets';
import type { BuiltInSymbols } from '../link/plan/symbol-table.ts';
import type { Llvm } from '../model/find-llvm.ts';
import type { Definition } from '../model/summary.ts';
import type { HostHelpers, WorkerSetup } from '../workers/worker-command.ts';
import { partsDir } from './build-once.ts';
import { type Builtins, installedPaths } from './builtins.ts';
import { type LatePart, simplyWait, type WaitFor } from './late-part.ts';
import type { Library } from './library.ts';

export interface CxxLibrary {
  library: Library;
  /** Linked first, it gives the C locale only the facets that narrow streams use. */
  fewFacets: Library;
  symbols: Map<string, Definition>;
}

export interface Toolchain {
  /** Changes whenever anything that decides a program's bytes does, and is the same on any machine otherwise. */
  id: string;
  llvm: Llvm;
  helpers: HostHelpers | undefined;
  runtime: Library;
  libc: Library[];
  /** The modules that those were made of. */
  libcBitcode(): Promise<string[]>;
  /** The rest of libc, and the symbols for which a program needs it. */
  textTables: Library;
  tableUsers: Set<string>;
  cxxLibrary: LatePart<CxxLibrary>;
  unwindingLibc: Library;
  builtins: Builtins;
  symbols: BuiltInSymbols;
  codeCache: string | undefined;
}

/** In link order, after the libraries in `first`. What is missing is built. */
export async function archivesFor(
  { libc, runtime, builtins }: Toolchain,
  target: Target,
  withLibc: boolean,
  first: Library[] = [],
  waitFor: WaitFor = simplyWait,
): Promise<string[]> {
  const helpers = builtins[target];
  const last = typeof helpers === 'string' ? helpers : await waitFor(helpers);
  const archives: string[] = [];
  for (const library of [...first, ...(withLibc ? libc : []), runtime])
    archives.push(await library.archive(target, waitFor));
  return [...archives, last];
}

export function workerSetup({ llvm, helpers, builtins, codeCache }: Toolchain, limits: Limits): WorkerSetup {
  // All the parts, since some are built after the workers start.
  return { llvm, helpers, limits, codeCache, toolchainPaths: [partsDir(), ...installedPaths(builtins)] };
}
