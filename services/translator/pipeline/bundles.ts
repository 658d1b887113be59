import type { Archive } from '#shared/format/archive/archive';
import { PROGRAM_NAMES } from '#shared/format/bundle-names';
import { PLATFORM_FOLDER } from '#shared/format/entry-path';
import { assembleZip, zipSize } from '#shared/format/zip/write-zip';
import type { ZipEntry } from '#shared/format/zip/zip-layout';
import { byTarget, forEachTarget, type MainTarget, TARGETS } from '#shared/targets';
import { layOutBundle } from './bundle-layout.ts';
import type { PlacedArchive } from './load-packages.ts';
import type { Packer } from './pack.ts';
import { manifestFile } from './portable.ts';
import type { Translation } from './translation.ts';

export type Bundles = Pick<Translation, 'bundles' | 'allInOneSize' | 'dataFiles' | 'warnings'>;

/** For each target, a zip of its program, the manifest and its data files. */
export async function buildBundles(
  programs: Record<MainTarget, Uint8Array>,
  upload: Archive,
  packages: PlacedArchive[],
  packer: Packer,
): Promise<Bundles> {
  const manifest = manifestFile(upload);
  const layouts = byTarget((target) => layOutBundle(target, upload, packages));
  const entries = await forEachTarget((target) =>
    packer.pack([
      { path: PROGRAM_NAMES[target], bytes: programs[target], executable: true },
      ...manifest,
      ...Array.from(layouts[target].files, ([path, bytes]) => ({ path, bytes })),
    ]),
  );
  const warnings = TARGETS.flatMap((target) => layouts[target].warnings);
  return {
    bundles: byTarget((target) => assembleZip(entries[target])),
    allInOneSize: zipSize(allInOne(entries)),
    dataFiles: byTarget((target) => layouts[target].files),
    warnings: [...new Map(warnings.map((warning) => [warning.file, warning])).values()],
  };
}

/** What one zip for all targets would hold: a file that bundles share once, and the rest in a folder for each. */
function allInOne(bundles: Record<MainTarget, ZipEntry[]>): ZipEntry[] {
  const everything = TARGETS.flatMap((target) => bundles[target].map((entry) => ({ entry, target })));
  const copies = Map.groupBy(everything, ({ entry }) => `${entry.crc}:${entry.size}:${entry.path}`);
  return [...copies.values()].flatMap((same) =>
    same
      .slice(0, 1)
      .map(({ entry, target }) =>
        same.length === TARGETS.length ? entry : { ...entry, path: `${PLATFORM_FOLDER}/${target}/${entry.path}` },
      ),
  );
}
