import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import type { Archive, DataFile } from '#shared/format/archive/archive';
import { PROGRAM_NAMES } from '#shared/format/bundle-names';
import { sortByPath } from '#shared/format/entry-path';
import { ABOUT_PRAGMA } from '#shared/format/manifest/about-pragma';
import { MANIFEST_NAME } from '#shared/format/manifest/manifest';
import { isReadme } from '#shared/format/readme';
import { warning } from '#shared/format/warning';
import { quote } from '#shared/format/wording';
import { TARGETS, type Target } from '#shared/targets';
import type { PlacedArchive } from './load-packages.ts';

export interface BundleLayout {
  /** Data files by their path in the bundle. */
  files: Map<string, Uint8Array>;
  warnings: Diagnostic[];
}

/**
 * Where each data file goes in a target's bundle. A file keeps its path, since that is where its code looks for it.
 * The app has first claim on a path, then its nested archives, then its packages; a file that loses is kept in a
 * folder named for its archive.
 */
export function layOutBundle(target: Target, upload: Archive, packages: PlacedArchive[]): BundleLayout {
  // A library's headers are for compiling against it. The app's own may be there to be read.
  const data = [...upload.data, ...upload.headers.filter(({ within }) => within === '')];
  const fromUpload = filesOf({ ...upload, data }, target);
  const own = fromUpload.filter(({ within }) => within === '');
  const borrowed = [
    ...fromUpload.filter(({ within }) => within !== ''),
    ...packages.flatMap(({ archive, within }) =>
      filesOf(withoutReadme(archive), target).map((file) => ({ ...file, within: within + file.within })),
    ),
  ];
  const all = [...own, ...borrowed];
  const claims = new Claims(all.flatMap(({ path, within }) => [path, within + path]));
  const reserved = reservedFor(target);
  const layout: BundleLayout = { files: new Map(), warnings: [] };

  for (const { path, bytes, within } of all) {
    const present = layout.files.get(path);
    if (present && Buffer.compare(present, bytes) === 0) continue;
    const file = within + path;
    const place = [path, file].find((choice) => !isAmong(reserved, choice) && claims.take(choice));
    if (place === undefined) throw noPlace(file, target);
    layout.files.set(place, bytes);
    if (place === path) continue;
    layout.warnings.push(
      warning('data_file_moved', `${quote(path)} is taken, so this one is bundled as ${quote(file)}.`, { file }),
    );
  }
  return layout;
}

/** In a package that describes itself, the README is for the package's page, and would only clash with the app's own. */
function withoutReadme(archive: Archive): Archive {
  if (!archive.manifest?.pragmas.includes(ABOUT_PRAGMA)) return archive;
  return { ...archive, data: archive.data.filter(({ within, path }) => !isReadme(within + path)) };
}

/** An architecture's file takes the place of a common one from the same archive. */
function filesOf({ platformFiles, data }: Archive, target: Target): DataFile[] {
  const specific = platformFiles[target];
  const replaced = new Set(specific.map(({ within, path }) => `${within}\0${path}`));
  return [...specific, ...data.filter(({ within, path }) => !replaced.has(`${within}\0${path}`))];
}

/** A further target's name is taken in its own bundle alone, so that it costs no upload its main targets. */
function reservedFor(target: Target): Set<string> {
  return new Set([...[...TARGETS, target].map((each) => PROGRAM_NAMES[each]), MANIFEST_NAME]);
}

/** Compared in lower case, since a bundle may be unpacked where case is ignored. */
function isAmong(reserved: Set<string>, path: string): boolean {
  return reserved.has(path.split('/', 1)[0]?.toLowerCase() ?? '');
}

function noPlace(file: string, target: Target): NeError {
  const reserved = reservedFor(target);
  return isAmong(reserved, file)
    ? new NeError(
        'reserved_path',
        `${quote(file)} cannot go into a bundle, where ${[...reserved].join(', ')} are taken.`,
        { file },
      )
    : new NeError('duplicate_entry', `${quote(file)} clashes with another file or folder in the ${target} bundle.`, {
        file,
      });
}

/** Gives out each path once, and never as both a file and a folder. It holds nothing for folders that cannot clash. */
class Claims {
  /** For each path that may be asked for, the nearest such path that would be a folder of it. */
  readonly #parents = new Map<string, string | undefined>();
  readonly #taken = new Map<string, 'file' | 'folder'>();

  constructor(candidates: string[]) {
    const open: string[] = [];
    for (const { path } of sortByPath(Array.from(new Set(candidates), (path) => ({ path })))) {
      while (open.length > 0 && !path.startsWith(`${open.at(-1)}/`)) open.pop();
      this.#parents.set(path, open.at(-1));
      open.push(path);
    }
  }

  take(path: string): boolean {
    const folders: string[] = [];
    for (let folder = this.#parents.get(path); folder; folder = this.#parents.get(folder)) folders.push(folder);
    if (this.#taken.has(path) || folders.some((folder) => this.#taken.get(folder) === 'file')) return false;
    for (const folder of folders) this.#taken.set(folder, 'folder');
    this.#taken.set(path, 'file');
    return true;
  }
}
