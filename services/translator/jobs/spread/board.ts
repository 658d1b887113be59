/**
 * Where one build's pieces are on offer: a folder of the shared cache, with an object for each batch.
 *
 * The build's translator posts a batch. A helper takes it by replacing it with a mark, in a conditional write, so of two
 * helpers one wins. It replaces that mark with another once its results are in the cache. Only the build's translator
 * deletes, after which a helper's write finds no version to replace, and leaves nothing behind. The marks differ in size,
 * so one listing tells the state of every batch. No result depends on any of this: it only saves work being done twice.
 */
import type { Store } from '#shared/store/store';
import { CACHE_PREFIX } from '../../compiler/cache/shared-cache.ts';

export const OFFERS_PREFIX = `${CACHE_PREFIX}offers/`;

export type OfferState = 'free' | 'taken' | 'done';

export interface TakenOffer {
  pieces: Uint8Array[];
  markDone(): Promise<void>;
}

const TAKEN = Buffer.from('taken');
const DONE = Buffer.from('done');
const LENGTH_BYTES = 4;

const stateOfSize = (size: number): OfferState =>
  size === TAKEN.length ? 'taken' : size === DONE.length ? 'done' : 'free';

export class Board {
  readonly #store: Store;
  readonly #prefix: string;
  #posted = 0;

  constructor(store: Store, id: string) {
    this.#store = store;
    this.#prefix = `${OFFERS_PREFIX}${id}/`;
  }

  /** The key for the next batch. Keys sort in the order in which they were made. */
  newKey(): string {
    return this.#prefix + String(this.#posted++).padStart(6, '0');
  }

  async post(key: string, pieces: Uint8Array[]): Promise<void> {
    await this.#store.put(key, Buffer.concat(pieces.flatMap((piece) => [lengthOf(piece), piece])));
  }

  remove(key: string): Promise<void> {
    return this.#store.delete(key);
  }

  async look(): Promise<Map<string, OfferState>> {
    const objects = await Array.fromAsync(this.#store.list(this.#prefix));
    return new Map(objects.map(({ key, size }) => [key, stateOfSize(size)]));
  }

  /** Undefined if it has gone, or another helper was quicker. */
  async take(key: string): Promise<TakenOffer | undefined> {
    const object = await this.#store.get(key);
    const bytes = await object?.bytes();
    if (!object || !bytes || stateOfSize(bytes.length) !== 'free') return undefined;
    const ifVersion = await this.#store.put(key, TAKEN, { ifVersion: object.version });
    if (ifVersion === undefined) return undefined;
    return { pieces: split(bytes), markDone: async () => void (await this.#store.put(key, DONE, { ifVersion })) };
  }
}

function lengthOf({ length }: Uint8Array): Uint8Array {
  const bytes = Buffer.alloc(LENGTH_BYTES);
  bytes.writeUInt32LE(length);
  return bytes;
}

/** Damage gives pieces that the compiler turns down. */
function split(batch: Uint8Array): Uint8Array[] {
  const view = new DataView(batch.buffer, batch.byteOffset, batch.length);
  const pieces: Uint8Array[] = [];
  for (let start = LENGTH_BYTES; start < batch.length; ) {
    const end = start + view.getUint32(start - LENGTH_BYTES, true);
    if (end === start) break;
    pieces.push(batch.subarray(start, end));
    start = end + LENGTH_BYTES;
  }
  return pieces;
}
