// A data file named `*.so` is a plug-in too, if it is a `.ne` or what `ne-cloud cc -shared` makes.
import { NeError } from '../../errors/ne-error.ts';
import type { Limits } from '../../limits.ts';
import { cleanPath, isPlugInName } from '../entry-path.ts';
import { identifyBinary, isMachineCode } from '../identify.ts';
import { type Linked, readLinked, writeLinked } from '../linked-file.ts';
import { addDependency } from '../manifest/add-dependency.ts';
import { parseManifest } from '../manifest/manifest.ts';
import { overLimit } from '../over-limit.ts';
import { type Archive, readArchive, withTree } from './archive.ts';
import type { ArchiveFile } from './archive-tree.ts';

/** A shared library is one module, which has its name: `libz.so.1.bc`, after a number where a program holds it. */
export const sonameOf = (modulePath: string): string | undefined =>
  /(?:^|\/)(?:\d+-)?([^/]+\.so(?:\.\d+)*)(?:\.bc)?$/.exec(modulePath)?.[1];

/** The same library as a `.ne`: its own module, and a plug-in for each library that it was linked against. */
function asArchive({ modules, packages }: Linked, limits: Limits): Archive {
  if (modules.length > limits.entries) throw overLimit('entries', limits, 'It holds too many libraries');
  const files = modules.map((module, index): ArchiveFile => {
    const name = cleanPath(module.name.replaceAll('/', '_')) ?? 'library';
    const path = isPlugInName(name) ? name : `${name}.so`;
    if (index === 0) return { path: `${path}.bc`, bytes: module.bytes };
    return { path, bytes: writeLinked({ modules: [module], packages: [] }) };
  });
  const text = packages.map(({ name, major }) => ({ name, major })).reduce(addDependency, '');
  const manifest = text ? parseManifest(text, limits) : undefined;
  const tree = { within: '', manifest, files, libraries: [], nested: [] };
  return withTree({ unpackedBytes: 0, hasVersionControl: false }, tree);
}

/** Nothing for a file that is only data. Rejects with an NeError for one that was meant to be opened, and cannot be. */
export async function readPlugIn(bytes: Uint8Array, limits: Limits, unpacked: number): Promise<Archive | undefined> {
  const linked = readLinked(bytes);
  if (linked?.isLibrary && linked.modules.length > 0) return asArchive(linked, limits);
  if (isMachineCode(bytes)) throw new NeError('native_object', 'It is machine code, which cannot be translated.');
  if (identifyBinary(bytes)?.kind !== 'zip') return undefined;
  return readArchive(bytes, limits, unpacked).catch((error: unknown) => {
    if (error instanceof NeError && error.code === 'no_modules') return undefined;
    throw error;
  });
}
