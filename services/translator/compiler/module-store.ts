import { hash } from 'node:crypto';
import { unshared, WorkingSet } from '#shared/working-set';
import type { CachedTask } from '../workers/tasks.ts';
import type { ModuleCache } from './cache/module-cache.ts';
import { decodeEntry, encodeEntry, isIntact } from './cache-entry.ts';

const MEMORY_BYTES = 64 * 1024 * 1024;
/** What an entry's summary and bookkeeping take on the heap, for a small module. */
const ENTRY_OVERHEAD = 16 * 1024;

const digests = new WeakMap<Uint8Array, string>();

/** A piece is part of a key for each target, and is read only once for them all. */
export function digestOf(bytes: Uint8Array): string {
  const digest = digests.get(bytes) ?? hash('sha256', bytes);
  digests.set(bytes, digest);
  return digest;
}

/** The results of tasks, by everything that went into them: recent ones in memory, and all of them in the cache. */
export class ModuleStore {
  readonly #recent = new WorkingSet<unknown>(MEMORY_BYTES);
  readonly #cache: ModuleCache | undefined;
  readonly #toolchain: string;

  constructor(toolchain: string, cache: ModuleCache | undefined) {
    this.#toolchain = toolchain;
    this.#cache = cache;
  }

  /** The owner is part of it: an upload that takes over a worker can spoil only its own owner's entries. */
  keyOf(owner: string, task: CachedTask): string {
    return hash('sha256', JSON.stringify([this.#toolchain, owner, { ...task, bytes: digestOf(task.bytes) }]));
  }

  async get<T>(key: string): Promise<T | undefined> {
    const accept = (bytes: Uint8Array): unknown => (isIntact(key, bytes) ? this.#remember(key, bytes) : undefined);
    return (this.#recent.get(key) ?? (await this.#cache?.get(key, accept))) as T | undefined;
  }

  async put(key: string, value: unknown): Promise<void> {
    const bytes = encodeEntry(key, value);
    this.#remember(key, bytes);
    await this.#cache?.put(key, bytes);
  }

  /** Always as views of the encoded bytes. What a worker sent is views of its whole replies, which are much larger. */
  #remember(key: string, bytes: Uint8Array): unknown {
    const value = decodeEntry(unshared(bytes));
    this.#recent.set(key, value, bytes.length + ENTRY_OVERHEAD);
    return value;
  }
}
