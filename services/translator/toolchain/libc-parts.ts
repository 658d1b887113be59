// The parts of libc. Its tables of characters need a large download, so they wait for the first program that uses one.
import { join } from 'node:path';
import { cacheDir, packagesDir } from '../model/locations.ts';
import type { Definition } from '../model/summary.ts';
import { isReserved } from '../model/symbol-names.ts';
import { type ArchiveInputs, type ArchiveTools, bitcodeIn, readMembers } from './build-archives.ts';
import { buildOnce } from './build-once.ts';
import { digestInputs } from './digest-inputs.ts';
import { Library } from './library.ts';
import { buildLibcBitcode, LIBC_PARTS, type LibcPart } from './musl/build-libc.ts';

export const NE_HEADERS: string[] = ['ne_core', 'ne_io', 'ne_time', 'ne_filesystem', 'ne_socket', 'ne_system'].map(
  (name) => `packages/${name}`,
);

export interface LibcLibrary {
  library: Library;
  bitcode(): Promise<string[]>;
}

/** `passes` is the digest of what turns bitcode into objects. */
export function libcPart(tools: ArchiveTools, llvmVersion: string, passes: string, part: LibcPart): LibcLibrary {
  const source = digestInputs([LIBC_PARTS[part], ...NE_HEADERS, 'services/translator/toolchain/musl'], llvmVersion);
  const [name, digest] = [
    `libc-${part}`,
    digestInputs(['services/translator/toolchain/build-archives.ts'], source, passes),
  ];
  const options = { clang: tools.llvm.tool('clang'), packagesDir, downloadsDir: join(cacheDir(), 'downloads') };
  const compile = async (outDir: string): Promise<void> => void (await buildLibcBitcode(part, { ...options, outDir }));
  const bitcode = async (): Promise<string[]> => bitcodeIn(await buildOnce(`${name}-bitcode`, source, compile));
  const title = part === 'tables' ? 'libc’s tables of characters' : 'libc';
  const inputs = async (): Promise<ArchiveInputs> => ({ bitcode: await bitcode() });
  return { library: new Library(tools, { name, digest, title, inputs }), bitcode };
}

/** The symbols that bring a table into a link: those that lead to one which these archives and the runtime lack. */
export async function findTableUsers(dirs: string[], runtime: Map<string, Definition>): Promise<Set<string>> {
  const members = (await Promise.all(dirs.map(readMembers))).flat();
  const defined = new Set(members.flatMap(({ defines }) => defines));
  const usersOf = Map.groupBy(
    members.flatMap(({ defines, uses }) => uses.map((used) => ({ used, defines }))),
    ({ used }) => used,
  );
  const found = new Set(usersOf.keys().filter((name) => !defined.has(name) && !runtime.has(name) && !isReserved(name)));
  for (const name of found) {
    for (const { defines } of usersOf.get(name) ?? []) for (const user of defines) found.add(user);
  }
  return found;
}
