// A compiled module as the cache holds it: a checksum, the length of a JSON header, the header, and the blobs it lists.
import { createHash } from 'node:crypto';
import { byTarget, type MainTarget, TARGETS } from '#shared/targets';
import type { Summary } from '../model/summary.ts';

/** For each target, one object for each part of the module. */
export type Objects = Record<MainTarget, Uint8Array[]>;

export interface CacheEntry {
  summary: Summary;
  portable: Uint8Array;
  /** Absent where only the module's bound form, which is another entry, was ever linked. */
  objects?: Objects;
}

interface Header {
  formatVersion: 1;
  summary: Summary;
  sizes: number[];
}

const CHECKSUM = 32;

/** It covers the key, so that an entry under the wrong key is damaged too. */
function checksum(key: string, body: Uint8Array): Buffer {
  return createHash('sha256').update(key).update(body).digest();
}

export function encodeEntry(key: string, { summary, portable, objects }: CacheEntry): Uint8Array {
  const blobs = [portable, ...TARGETS.flatMap((target) => objects?.[target] ?? [])];
  const header = Buffer.from(
    JSON.stringify({ formatVersion: 1, summary, sizes: blobs.map(({ length }) => length) } satisfies Header),
  );
  const bytes = Buffer.concat([Buffer.alloc(CHECKSUM + 4), header, ...blobs]);
  bytes.writeUInt32LE(header.length, CHECKSUM);
  bytes.set(checksum(key, bytes.subarray(CHECKSUM)));
  return bytes;
}

export function isIntact(key: string, stored: Uint8Array): boolean {
  return checksum(key, stored.subarray(CHECKSUM)).equals(stored.subarray(0, CHECKSUM));
}

export function decodeEntry(stored: Uint8Array): CacheEntry {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  let position = CHECKSUM + 4;
  const take = (size: number): Buffer => {
    position += size;
    return bytes.subarray(position - size, position);
  };
  const { summary, sizes }: Header = JSON.parse(take(bytes.readUInt32LE(CHECKSUM)).toString());
  const [portable = new Uint8Array(), ...blobs] = sizes.map(take);
  if (blobs.length === 0) return { summary, portable };
  const parts = blobs.length / TARGETS.length;
  return { summary, portable, objects: byTarget(() => blobs.splice(0, parts)) };
}
