import { type Archive, readArchive } from '#shared/format/archive/archive';
import { overLimit } from '#shared/format/over-limit';
import type { Release } from '#shared/packages/package-source';
import { WorkingSet } from '#shared/working-set';
import { withoutCopiesOf } from './installed-copies.ts';
import type { TranslationRequest } from './translation.ts';

export interface PlacedArchive {
  /** What goes before its paths, such as `lua@5.4.4/`. */
  within: string;
  archive: Archive;
}

export interface LoadedPackage extends PlacedArchive {
  release: Release;
}

/** By digest, so an entry is never stale. */
const recent = new WorkingSet<Archive>(64 * 1024 * 1024);

/** One at a time, because the upload and its packages share one limit on unpacked bytes. */
export async function loadPackages(
  releases: Release[],
  uploadBytes: number,
  request: Pick<TranslationRequest, 'packages' | 'limits' | 'signal'>,
): Promise<LoadedPackage[]> {
  const { packages, limits, signal } = request;
  const loaded: LoadedPackage[] = [];
  let unpacked = uploadBytes;
  for (const release of releases) {
    signal?.throwIfAborted();
    let archive = recent.get(release.sha256);
    if (!archive) {
      const bytes = await packages.download(release);
      archive = await readArchive(bytes, limits, unpacked);
      recent.set(release.sha256, archive, bytes.length + archive.unpackedBytes);
    }
    const label = `${release.name}@${release.version}`;
    unpacked += archive.unpackedBytes;
    if (unpacked > limits.unpackedBytes)
      throw overLimit('unpackedBytes', limits, `With ${label} the files come to ${unpacked} bytes`);
    loaded.push({ release, within: `${label}/`, archive: withoutCopiesOf(releases, archive) });
  }
  return loaded;
}
