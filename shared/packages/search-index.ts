/**
 * What a search needs to know of every package, in a fixed number of objects: `search/0` to `search/f`.
 *
 * The package records are the truth, and the index can be made from them again at any time. A writer changes a record
 * first, and then brings the index into line: it reads the shard, then the record, and replaces that very shard. It goes
 * round again until it finds nothing to change. So whoever writes a shard last has looked at the record afterwards, and
 * a slow writer cannot leave an old entry behind.
 */
import { encodeJson } from '../builds/json-record.ts';
import { PREFIXES } from '../builds/store-layout.ts';
import { NeError } from '../errors/ne-error.ts';
import { mapFewAtOnce } from '../few-at-once.ts';
import type { Store } from '../store/store.ts';
import type { SearchResult } from './package-record.ts';

/** Null for a package that has no version to offer. */
export type IndexEntry = Omit<SearchResult, 'name'> | null;

const SHARDS = 16;
const MAX_ROUNDS = 50;
const PAUSE_MS = 10;
const READS_AT_ONCE = 16;

export function shardKeyOf(name: string): string {
  const hash = [...name].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 65_521, 0);
  return shardKey(hash % SHARDS);
}

function shardKey(index: number): string {
  return PREFIXES.search + index.toString(16);
}

/** A shard that cannot be read counts as empty, and the next write replaces it. */
async function readShard(store: Store, key: string): Promise<{ entries: Map<string, IndexEntry>; version?: string }> {
  const object = await store.get(key);
  const text = new TextDecoder().decode(await object?.bytes());
  try {
    const { formatVersion, entries } = JSON.parse(text);
    return { entries: new Map(formatVersion === 1 ? entries : []), version: object?.version };
  } catch {
    return { entries: new Map(), version: object?.version };
  }
}

export async function readIndex(store: Store): Promise<Map<string, IndexEntry>> {
  const shards = await Promise.all(Array.from({ length: SHARDS }, (_, index) => readShard(store, shardKey(index))));
  return new Map(shards.flatMap(({ entries }) => [...entries]));
}

/** `names` all lie in one shard. `readEntry` makes an entry from the record as it is now. */
export async function updateIndex(
  store: Store,
  names: string[],
  readEntry: (name: string) => Promise<IndexEntry>,
): Promise<void> {
  const key = shardKeyOf(names[0] ?? '');
  let shard = await readShard(store, key);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { entries, version } = shard;
    const wanted = await mapFewAtOnce(names, READS_AT_ONCE, async (name) => [name, await readEntry(name)] as const);
    if (wanted.every(([name, entry]) => JSON.stringify(entry) === JSON.stringify(entries.get(name)))) return;
    for (const [name, entry] of wanted) entries.set(name, entry);
    const bytes = encodeJson({ formatVersion: 1, entries: [...entries] });
    const written = await store.put(key, bytes, version === undefined ? { ifAbsent: true } : { ifVersion: version });
    // Writers that lost together must not come back together.
    if (!written) await new Promise((resolve) => setTimeout(resolve, Math.random() * PAUSE_MS * (round + 1)));
    shard = written ? { entries, version: written } : await readShard(store, key);
  }
  throw new NeError('store_unavailable', `The search index ${key} keeps changing.`, { retryAfterSeconds: 1 });
}
