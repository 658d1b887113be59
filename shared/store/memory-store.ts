import { conditionHolds } from './conditions.ts';
import { heldObject } from './held-object.ts';
import { checkKey } from './keys.ts';
import type { ByteRange, ObjectInfo, PutCondition, Store, StoredObject, VersionedInfo } from './store.ts';

/** A store that lasts as long as its process. */
export class MemoryStore implements Store {
  readonly #objects = new Map<string, { info: VersionedInfo; body: Uint8Array }>();
  #writes = 0;

  async get(key: string, range?: ByteRange): Promise<StoredObject | undefined> {
    const object = this.#objects.get(checkKey(key));
    return object && heldObject(object.info, object.body.slice(range?.first, range && range.last + 1));
  }

  async head(key: string): Promise<VersionedInfo | undefined> {
    return this.#objects.get(checkKey(key))?.info;
  }

  async put(key: string, bytes: Uint8Array, condition?: PutCondition): Promise<string | undefined> {
    if (!conditionHolds(condition, this.#objects.get(checkKey(key))?.info.version)) return undefined;
    const info = { key, size: bytes.length, modified: new Date(), version: String(++this.#writes) };
    this.#objects.set(key, { info, body: new Uint8Array(bytes) });
    return info.version;
  }

  async delete(key: string): Promise<void> {
    this.#objects.delete(checkKey(key));
  }

  async *list(prefix: string, after = ''): AsyncIterable<ObjectInfo> {
    for (const key of [...this.#objects.keys()].filter((key) => key.startsWith(prefix) && key > after).sort()) {
      const object = this.#objects.get(key);
      if (object) yield object.info;
    }
  }
}
