import type { Backend } from '../builds/backend.ts';
import { mapFewAtOnce } from '../few-at-once.ts';
import type { Store } from '../store/store.ts';
import { indexPackages, listPackages, loadPackage } from './package-store.ts';
import { presentOlderVersions } from './present-version.ts';
import { readIndex, shardKeyOf } from './search-index.ts';

const BATCH = 100;
/** Each may hold a whole upload in memory. */
const PACKAGES_AT_ONCE = 4;
const TURN_MS = 20_000;
const REST_MS = 3_600_000;

const restingUntil = new WeakMap<Store, number>();

/**
 * Indexes the packages that have no entry: those that an older service stored, and those of a shard that was lost. It
 * works for one turn, and goes on at the next call. Once it has been through them all, calls do nothing for an hour.
 */
export async function catchUpIndex(backend: Backend, signal?: AbortSignal): Promise<void> {
  const { store, log } = backend;
  if (Date.now() < (restingUntil.get(store) ?? 0)) return;
  const turnEnds = Date.now() + TURN_MS;
  const isOver = (): boolean => Boolean(signal?.aborted) || Date.now() > turnEnds;
  const present = async (name: string): Promise<string[]> => {
    try {
      if (isOver()) return [];
      await presentOlderVersions(backend, await loadPackage(store, name));
      return [name];
    } catch (err) {
      log.warn({ package: name, err }, 'could not index a package');
      return [];
    }
  };

  const { packages } = await listPackages(store, Infinity);
  const index = packages.length > 0 ? await readIndex(store) : new Map();
  const missing = packages.filter((name) => !index.has(name));
  for (const names of Map.groupBy(missing, shardKeyOf).values()) {
    while (names.length > 0) {
      const presented = (await mapFewAtOnce(names.splice(0, BATCH), PACKAGES_AT_ONCE, present)).flat();
      if (presented.length > 0) await indexPackages(store, presented);
      if (isOver()) return;
    }
  }
  restingUntil.set(store, Date.now() + REST_MS);
}
