import type { z } from 'zod';
import { NeError } from '../errors/ne-error.ts';
import type { Store } from '../store/store.ts';

/** A record, with the version that a conditional write must name to replace it. */
export interface Versioned<T> {
  value: T;
  version: string;
}

export interface Update<T> extends Versioned<T> {
  /** Whether this call wrote the value, or only found it. */
  written: boolean;
}

/** Each lost round is another writer's progress, so this many in a row means a store that misbehaves. */
const MAX_ROUNDS = 100;

export function encodeJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

export function decodeJson<T>(key: string, bytes: Uint8Array, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (cause) {
    throw new NeError('record_unreadable', `The record ${key} cannot be read.`, { cause });
  }
}

export async function readRecord<T>(
  store: Store,
  key: string,
  schema: z.ZodType<T>,
): Promise<Versioned<T> | undefined> {
  const object = await store.get(key);
  return object && { value: decodeJson(key, await object.bytes(), schema), version: object.version };
}

/**
 * Writes what `change` makes of the record, unless it returns undefined. If another writer came between, `change` runs
 * again on that writer's record, so every decision is made on the very value that it replaces. `known` saves the first
 * read; if it is stale, the write just loses a round.
 */
export async function updateRecord<T>(
  store: Store,
  key: string,
  schema: z.ZodType<T>,
  change: (current: T | undefined) => T | undefined | Promise<T | undefined>,
  known?: Versioned<T>,
): Promise<Update<T> | undefined> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const current = round === 0 && known ? known : await readRecord(store, key, schema);
    const value = await change(current?.value);
    if (value === undefined) return current && { ...current, written: false };
    const condition = current ? { ifVersion: current.version } : { ifAbsent: true as const };
    const version = await store.put(key, encodeJson(value), condition);
    if (version !== undefined) return { value, version, written: true };
  }
  throw new NeError('store_unavailable', `The record ${key} keeps changing.`, { retryAfterSeconds: 1 });
}
