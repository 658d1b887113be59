import type { Diagnostic } from '../../errors/diagnostic.ts';
import type { Limits } from '../../limits.ts';
import { ALL_TARGETS, byTarget, type Target } from '../../targets.ts';
import type { Dependency, Manifest } from '../manifest/manifest.ts';
import { compareText } from '../wording.ts';
import type { Usage } from '../zip/zip-directory.ts';
import { type ArchiveFile, type ArchiveTree, unpackTree } from './archive-tree.ts';
import { noModules } from './check-upload.ts';
import { findMisnamedManifest } from './misnamed-manifest.ts';
import { findUnlinkedCode, mayBePlugIn, roleOfFile } from './object-files.ts';
import { isPlatformFile, selectPlatformFiles } from './platform-files.ts';
import { presentationWarnings } from './presentation-warnings.ts';
import { findSecrets } from './secret-files.ts';
import { memberPath } from './static-libraries.ts';

/** A file that is not code. Its path is the one that it has in the archive that holds it. */
export interface DataFile extends ArchiveFile {
  /** That archive, if it is a nested one, such as `lib/png.ne/`. */
  within: string;
}

export interface ModuleFile extends ArchiveFile {
  /** Of a static library, with a path such as `libz.a(crc32.o)`. It is linked only if it is needed. */
  isMember?: boolean;
}

/** A `.ne` with its nested archives merged. In every list, the outer archive's items come first. */
export interface Archive {
  /** Bitcode, or text in UTF-8, in link order. A nested module has a path such as `lib/png.ne/read.bc`. */
  modules: ModuleFile[];
  /** The outermost manifest, the only one that grants permissions. */
  manifest?: Manifest;
  /** From every manifest. */
  dependencies: Dependency[];
  pragmas: string[];
  data: DataFile[];
  /** What each target takes from `_platform_specific/`, with the folders left off. */
  platformFiles: Record<Target, DataFile[]>;
  headers: DataFile[];
  warnings: Diagnostic[];
  unpackedBytes: number;
  /** Whether the zip has a folder such as `.git`, at any depth. Nothing here holds its files. */
  hasVersionControl: boolean;
  /** The same files, as they were packed. */
  tree: ArchiveTree;
}

/**
 * Unpacks and checks a `.ne`, on Node. The result does not depend on the tool that zipped it or on the order of its
 * entries. `alreadyUnpacked` is what the same build has used of the limit on unpacked bytes.
 */
export async function readArchive(bytes: Uint8Array, limits: Limits, alreadyUnpacked = 0): Promise<Archive> {
  const usage: Usage = { entries: 0, unpackedBytes: alreadyUnpacked };
  const tree = await unpackTree(bytes, limits, usage);
  const { unpackedBytes, hasVersionControl = false } = usage;
  const archive = withTree({ unpackedBytes: unpackedBytes - alreadyUnpacked, hasVersionControl }, tree);
  if (archive.modules.length === 0 && !archive.data.some(mayBePlugIn))
    throw noModules([...tree.nested, ...tree.libraries, ...tree.files]);
  return archive;
}

/** The archive that holds just these files. */
export function withTree(zip: Pick<Archive, 'unpackedBytes' | 'hasVersionControl'>, tree: ArchiveTree): Archive {
  const archive: Archive = {
    ...zip,
    modules: [],
    manifest: tree.manifest,
    dependencies: [],
    pragmas: [],
    data: [],
    platformFiles: byTarget(() => [], ALL_TARGETS),
    headers: [],
    warnings: [],
    tree,
  };
  merge(tree, archive, new Set());
  archive.modules.sort((a, b) => Number(a.isMember ?? false) - Number(b.isMember ?? false));
  return archive;
}

function merge(tree: ArchiveTree, archive: Archive, merged: Set<string>): void {
  const { within, manifest } = tree;
  for (const dependency of manifest?.dependencies ?? []) archive.dependencies.push(dependency);
  for (const pragma of manifest?.pragmas ?? []) archive.pragmas.push(pragma);
  archive.warnings.push(...presentationWarnings(tree));
  const misnamed = findMisnamedManifest(tree);
  if (misnamed) archive.warnings.push(misnamed);
  for (const secret of findSecrets(tree)) archive.warnings.push(secret);

  const byRole = Map.groupBy(
    tree.files.filter((file) => !isPlatformFile(file)),
    roleOfFile,
  );
  for (const { path, bytes } of byRole.get('module')?.sort(linkOrder) ?? [])
    archive.modules.push({ path: within + path, bytes });
  for (const { path, members } of tree.libraries) {
    for (const { name, bytes } of members)
      archive.modules.push({ path: within + memberPath(path, name), bytes, isMember: true });
  }
  for (const file of byRole.get('data') ?? []) archive.data.push({ ...file, within });
  archive.warnings.push(...findUnlinkedCode(byRole.get('data') ?? [], within));
  for (const file of byRole.get('header') ?? []) archive.headers.push({ ...file, within });

  const platform = selectPlatformFiles(tree);
  for (const warning of platform.warnings) archive.warnings.push(warning);
  for (const target of ALL_TARGETS) {
    for (const file of platform.files[target]) archive.platformFiles[target].push({ ...file, within });
  }

  // Two libraries may each carry the same third one, which is linked once.
  for (const { sha256, tree: inner } of tree.nested) {
    if (merged.has(sha256)) continue;
    merged.add(sha256);
    merge(inner, archive, merged);
  }
}

/** The extension only breaks ties, so a module keeps its place when finalizing turns `.ll` into `.bc`. */
function linkOrder(a: ArchiveFile, b: ArchiveFile): number {
  const stem = ({ path }: ArchiveFile): string => path.slice(0, path.lastIndexOf('.'));
  return compareText(stem(a), stem(b)) || compareText(a.path, b.path);
}
