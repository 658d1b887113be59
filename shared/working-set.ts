import { LRUCache } from 'lru-cache';

const IDLE_MS = 60_000;
const SHARE_KEPT_IDLE = 1 / 8;

interface Slot<Value> {
  value: Value;
  usedAt: number;
}

/**
 * A cache in memory that grows with what is in use, and not with uptime. Most builds are wanted once, and would fill a
 * plain LRU to its limit under any steady load. Here only an eighth of the limit may hold entries that have been idle
 * for a minute. They go when another comes in, so there is no timer, which a Worker could not keep between requests.
 */
export class WorkingSet<Value> {
  readonly #slots: LRUCache<string, Slot<Value>>;

  constructor(maxBytes: number) {
    this.#slots = new LRUCache({ maxSize: Math.max(Math.floor(maxBytes), 1) });
  }

  get(key: string): Value | undefined {
    const slot = this.#slots.get(key);
    if (slot) slot.usedAt = Date.now();
    return slot?.value;
  }

  /** `bytes` is all the memory that the value keeps alive. */
  set(key: string, value: Value, bytes: number): void {
    const now = Date.now();
    this.#slots.set(key, { value, usedAt: now }, { size: bytes });
    while (this.#slots.calculatedSize > this.#slots.maxSize * SHARE_KEPT_IDLE) {
      const { value: oldest } = this.#slots.rvalues().next();
      if (!oldest || now - oldest.usedAt < IDLE_MS) return;
      this.#slots.pop();
    }
  }

  delete(key: string): void {
    this.#slots.delete(key);
  }
}

/** For bytes that are to be kept. Node cuts small buffers from one slab, which any of them keeps alive. */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}
