/**
 * Removes the sources, blobs and READMEs that no record refers to: what a crash left behind, and what was taken down.
 *
 * It takes no lock, and is safe beside running builds in three steps:
 * 1. Writers store a blob afresh even if it exists, and name it in a record soon after. So only an object older than
 *    the grace period can go, and its age is read again just before it does.
 * 2. An upload may still store a source between that last look and the deletion. The upload writes its record and then
 *    looks for the source; the collector deletes and then looks for the record. One sees the other, and puts it back.
 * 3. Any other blob lost in that instant is rebuilt from its source by the first download that misses it.
 */
import { NeError } from '../errors/ne-error.ts';
import { loadPackage } from '../packages/package-store.ts';
import type { ObjectInfo, Store } from '../store/store.ts';
import { loadBuild } from './build-store.ts';
import { blobKey, PREFIXES, readmeKey, sourceKey } from './store-layout.ts';
import { blobsOf } from './stored-build.ts';

export interface CollectOptions {
  /** Reports what would go, and deletes nothing. */
  dryRun?: boolean;
  /** Younger objects stay. Beside running builds it must be longer than the longest build. */
  graceSeconds?: number;
}

export interface Collection {
  removed: { key: string; size: number }[];
  removedBytes: number;
  /** How many objects are referred to, or too young to judge. */
  kept: number;
}

const DEFAULT_GRACE_SECONDS = 24 * 3600;

/** Rejects, having deleted nothing, if any record cannot be read. */
export async function collectGarbage(store: Store, options: CollectOptions = {}): Promise<Collection> {
  const { dryRun = false, graceSeconds = DEFAULT_GRACE_SECONDS } = options;
  if (!(graceSeconds >= 0)) throw new NeError('invalid_request', 'The grace period must be zero or more seconds.');
  const cutOff = Date.now() - graceSeconds * 1000;
  const isOld = (object: ObjectInfo | undefined): boolean =>
    object !== undefined && object.modified.getTime() <= cutOff;
  const live = await referencedKeys(store);
  const collection: Collection = { removed: [], removedBytes: 0, kept: 0 };

  for (const prefix of [PREFIXES.blobs, PREFIXES.readmes, PREFIXES.sources]) {
    for await (const object of store.list(prefix)) {
      const { key, size } = object;
      if (!live.has(key) && isOld(object) && (dryRun || (await remove(store, key, isOld)))) {
        collection.removed.push({ key, size });
        collection.removedBytes += size;
      } else collection.kept++;
    }
  }
  return collection;
}

/** Of a published version only the README needs an entry: the build that verified it refers to its source. */
async function referencedKeys(store: Store): Promise<Set<string>> {
  const live = new Set<string>();
  for await (const { key } of store.list(PREFIXES.builds)) {
    const build = await loadBuild(store, key.slice(PREFIXES.builds.length));
    if (!build || build.takenDown) continue;
    if (build.hash !== build.source.sha256 && (await loadBuild(store, build.source.sha256))?.takenDown) continue;
    live.add(sourceKey(build.source.sha256));
    for (const { sha256 } of blobsOf(build)) live.add(blobKey(sha256));
  }
  for await (const { key } of store.list(PREFIXES.packages)) {
    const found = await loadPackage(store, key.slice(PREFIXES.packages.length));
    for (const { about, takenDown } of found?.versions ?? []) {
      if (about?.readme && !takenDown) live.add(readmeKey(about.readme.sha256));
    }
  }
  return live;
}

async function remove(store: Store, key: string, isOld: (object?: ObjectInfo) => boolean): Promise<boolean> {
  const source = key.startsWith(PREFIXES.sources) ? await (await store.get(key))?.bytes() : undefined;
  if (!isOld(await store.head(key))) return false;
  await store.delete(key);
  const build = source && (await loadBuild(store, key.slice(PREFIXES.sources.length)));
  if (!source || !build || build.takenDown) return true;
  await store.put(key, source, { ifAbsent: true });
  return false;
}
