import { decodeJson } from '#shared/builds/json-record';
import { PREFIXES } from '#shared/builds/store-layout';
import { isSettled, storedBuildSchema } from '#shared/builds/stored-build';
import { heldObject } from '#shared/store/held-object';
import type { Store, StoredObject } from '#shared/store/store';
import { type EdgeCache, inBackground } from './edge-cache.ts';
import { visits } from './visit.ts';

/**
 * The store, with the records of finished builds kept in the Cache API, so that a hot download asks nothing of S3.
 *
 * Only a download's first read of a record may be a copy. Whatever waits for a change, or makes one, reads the store. A
 * write drops this data centre's copy; others keep theirs for up to `seconds`, which is how long a take-down can lag.
 */
export function withRecordCache(store: Store, cache: EdgeCache, seconds: number): Store {
  async function getForDownload(key: string): Promise<StoredObject | undefined> {
    const hit = await cache.get(key);
    const copy = await hit?.bytes().catch(() => undefined);
    if (hit && copy) return heldObject(hit, copy);
    const object = await store.get(key);
    if (!object) return undefined;
    const bytes = await object.bytes();
    if (isSettled(decodeJson(key, bytes, storedBuildSchema))) inBackground(cache.put(object, bytes, seconds));
    return heldObject(object, bytes);
  }

  return {
    get: (key, range) => (isFirstLookOfDownload(key) ? getForDownload(key) : store.get(key, range)),
    async put(key, bytes, condition) {
      const version = await store.put(key, bytes, condition);
      const isNew = condition && 'ifAbsent' in condition;
      if (key.startsWith(PREFIXES.builds) && !isNew) await cache.delete(key);
      return version;
    },
    head: (key) => store.head(key),
    delete: (key) => store.delete(key),
    list: (prefix, after) => store.list(prefix, after),
  };
}

function isFirstLookOfDownload(key: string): boolean {
  const visit = visits.getStore();
  if (!visit || !key.startsWith(PREFIXES.builds) || visit.recordsRead.has(key)) return false;
  visit.recordsRead.add(key);
  return new URL(visit.request.url).pathname.startsWith('/artifact/');
}
