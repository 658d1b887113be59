import type { Diagnostic } from '../../../shared/errors/diagnostic.ts';
import { NeError } from '../../../shared/errors/ne-error.ts';
import type { Archive, DataFile } from '../../../shared/format/archive.ts';
import { PROGRAM_NAMES } from '../../../shared/format/bundle-names.ts';
import { MANIFEST_NAME } from '../../../shared/format/manifest.ts';
import { warning } from '../../../shared/format/warning.ts';
import { quote } from '../../../shared/format/wording.ts';
import type { Target } from '../../../shared/targets.ts';
import type { LoadedPackage } from './load-packages.ts';

export interface BundleLayout {
  /** Data files by their path in the bundle. */
  files: Map<string, Uint8Array>;
  warnings: Diagnostic[];
}

/** Compared in lower case, since a bundle may be unpacked where case is ignored. */
const RESERVED = new Set([...Object.values(PROGRAM_NAMES), MANIFEST_NAME]);

/**
 * Where each data file goes in a target's bundle. A file keeps its path, since that is where its code looks for it.
 * The app has first claim on a path, then its nested archives, then its packages; a file that loses is kept in a
 * folder named for its archive.
 */
export function layOutBundle(target: Target, upload: Archive, packages: LoadedPackage[]): BundleLayout {
  // A library's headers are for compiling against it. The app's own may be there to be read.
  const own = [...filesOf(upload, target), ...upload.headers.filter(({ within }) => within === '')];
  const borrowed = packages.flatMap(({ archive, within }) =>
    filesOf(archive, target).map((file) => ({ ...file, within: within + file.within })),
  );
  const tree = new FileTree();
  const layout: BundleLayout = { files: new Map(), warnings: [] };

  for (const { path, bytes, within } of [
    ...own.sort((a, b) => Number(a.within !== '') - Number(b.within !== '')),
    ...borrowed,
  ]) {
    const present = layout.files.get(path);
    if (present && (within === '' || Buffer.compare(present, bytes) === 0)) continue;
    const reserved = RESERVED.has(path.split('/', 1)[0]?.toLowerCase() ?? '');
    const file = within + path;
    if (!reserved && tree.claim(path)) {
      layout.files.set(path, bytes);
    } else if (within !== '' && !RESERVED.has(file.split('/', 1)[0]?.toLowerCase() ?? '') && tree.claim(file)) {
      layout.files.set(file, bytes);
      layout.warnings.push(
        warning('data_file_moved', `${quote(path)} is taken, so bundles have this one as ${quote(file)}.`, { file }),
      );
    } else if (reserved) {
      throw new NeError(
        'reserved_path',
        `${quote(file)} cannot go into a bundle, where ${[...RESERVED].join(', ')} are taken.`,
        { file },
      );
    } else {
      throw new NeError(
        'duplicate_entry',
        `${quote(file)} clashes with another file or folder in the ${target} bundle.`,
        { file },
      );
    }
  }
  return layout;
}

/** An architecture's file takes the place of a common one from the same archive. */
function filesOf({ platformFiles, data }: Archive, target: Target): DataFile[] {
  const specific = platformFiles[target];
  const replaced = new Set(specific.map(({ within, path }) => `${within}\0${path}`));
  return [...specific, ...data.filter(({ within, path }) => !replaced.has(`${within}\0${path}`))];
}

/** Keeps a path from being both a file and a folder. */
class FileTree {
  readonly #children = new Map<string, FileTree | 'file'>();

  claim(path: string): boolean {
    const names = path.split('/');
    const leaf = names.pop() ?? '';
    let folder: FileTree = this;
    for (const name of names) {
      const child = folder.#children.get(name) ?? new FileTree();
      if (child === 'file') return false;
      folder.#children.set(name, child);
      folder = child;
    }
    if (folder.#children.has(leaf)) return false;
    folder.#children.set(leaf, 'file');
    return true;
  }
}
