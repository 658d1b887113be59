import type { Backend } from '../builds/backend.ts';
import { describeBlob } from '../builds/blobs.ts';
import { readSource } from '../builds/read-source.ts';
import { readmeKey } from '../builds/store-layout.ts';
import { NeError } from '../errors/ne-error.ts';
import { type Presentation, readPresentation } from '../format/archive/read-presentation.ts';
import type { Store } from '../store/store.ts';
import { changeVersions, type StoredAbout, type StoredPackage, updatePackage } from './package-store.ts';

/** Stores the README, and returns what the version's record keeps. */
export async function keepPresentation(store: Store, { readme, ...about }: Presentation): Promise<StoredAbout> {
  if (!readme) return about;
  const bytes = new TextEncoder().encode(readme.text);
  const blob = await describeBlob(bytes);
  await store.put(readmeKey(blob.sha256), bytes);
  return { ...about, readme: { ...blob, format: readme.format } };
}

/** Reads what the versions that an older service stored have to show. Publishing does this for all others. */
export async function presentOlderVersions({ store, settings }: Backend, found?: StoredPackage): Promise<void> {
  const read = new Map<string, StoredAbout>();
  for (const { version, source, about, takenDown } of found?.versions ?? []) {
    if (about || takenDown) continue;
    try {
      const archive = await readSource(store, source.sha256, version);
      read.set(source.sha256, await keepPresentation(store, readPresentation(archive, settings.limits)));
    } catch (error) {
      // Publishing the same file again restores the source, and reads it too.
      if (!(error instanceof NeError) || error.code !== 'source_damaged') throw error;
    }
  }
  if (!found || read.size === 0) return;
  await updatePackage(store, found.name, (current) =>
    changeVersions(current, (each) => {
      const about = read.get(each.source.sha256);
      return about && !each.about ? { ...each, about } : each;
    }),
  );
}
