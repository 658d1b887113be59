import type { Archive } from '#shared/format/archive/archive';
import { PROGRAM_NAMES } from '#shared/format/bundle-names';
import { PLATFORM_FOLDER } from '#shared/format/entry-path';
import { assembleZip, zipSize } from '#shared/format/zip/write-zip';
import type { ZipEntry } from '#shared/format/zip/zip-layout';
import { byTarget, forEachTarget, isMainTarget, TARGETS, type Target } from '#shared/targets';
import { type BundleLayout, layOutBundle } from './bundle-layout.ts';
import type { PlacedArchive } from './load-packages.ts';
import type { Packer } from './pack.ts';
import { manifestFile } from './portable.ts';
import type { Programs, Translation } from './translation.ts';

export type Bundles = Pick<Translation, 'bundles' | 'allInOneSize' | 'dataFiles'>;

interface Bundle {
  entries: ZipEntry[];
  zip: Uint8Array;
}

/** Makes, once for each target, a zip of its program, the manifest and its data files. */
export class Bundler {
  readonly warnings: Translation['warnings'];
  readonly #targets: readonly Target[];
  readonly #layouts: Record<Target, BundleLayout>;
  readonly #upload: Archive;
  readonly #packer: Packer;
  readonly #made: Partial<Record<Target, Promise<Bundle>>> = {};

  /** Throws if the files of any of the targets cannot be laid out. */
  constructor(targets: readonly Target[], upload: Archive, packages: PlacedArchive[], packer: Packer) {
    this.#targets = targets;
    this.#layouts = byTarget((target) => layOutBundle(target, upload, packages), targets);
    this.#upload = upload;
    this.#packer = packer;
    const warnings = targets.flatMap((target) => this.#layouts[target].warnings);
    this.warnings = [...new Map(warnings.map((warning) => [warning.file, warning])).values()];
  }

  one(target: Target, program: Uint8Array): Promise<Bundle> {
    this.#made[target] ??= this.#packer
      .pack([
        { path: PROGRAM_NAMES[target], bytes: program, executable: true },
        ...manifestFile(this.#upload),
        ...Array.from(this.#layouts[target].files, ([path, bytes]) => ({ path, bytes })),
      ])
      .then((entries) => ({ entries, zip: assembleZip(entries) }));
    return this.#made[target];
  }

  async all(programs: Programs): Promise<Bundles> {
    const targets = this.#targets;
    const made = await forEachTarget((target) => this.one(target, programs[target] as Uint8Array), targets);
    return {
      bundles: byTarget((target) => made[target].zip, targets),
      allInOneSize: targets.filter(isMainTarget).length === TARGETS.length ? zipSize(allInOne(made)) : undefined,
      dataFiles: byTarget((target) => this.#layouts[target].files, targets),
    };
  }
}

/** What one zip for the main targets would hold: a file that bundles share once, and the rest in a folder for each. */
function allInOne(bundles: Record<Target, Bundle>): ZipEntry[] {
  const everything = TARGETS.flatMap((target) => bundles[target].entries.map((entry) => ({ entry, target })));
  const copies = Map.groupBy(everything, ({ entry }) => `${entry.crc}:${entry.size}:${entry.path}`);
  return [...copies.values()].flatMap((same) =>
    same
      .slice(0, 1)
      .map(({ entry, target }) =>
        same.length === TARGETS.length ? entry : { ...entry, path: `${PLATFORM_FOLDER}/${target}/${entry.path}` },
      ),
  );
}
