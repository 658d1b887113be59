// A value as the cache holds it: a checksum, the length of its JSON, that JSON, and then the blobs that were in it.
import { createHash } from 'node:crypto';

const CHECKSUM = 32;

/** It covers the key, so that an entry under the wrong key is damaged too. */
function checksum(key: string, body: Uint8Array): Buffer {
  return createHash('sha256').update(key).update(body).digest();
}

/** A copy of plain data, with the objects replaced for which `replace` gives something. */
function replacing(value: unknown, replace: (part: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => replacing(item, replace));
  return (
    replace(value) ?? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, replacing(item, replace)]))
  );
}

export function encodeEntry(key: string, value: unknown): Uint8Array {
  const blobs: Uint8Array[] = [];
  const rest = replacing(value, (part) => {
    if (!(part instanceof Uint8Array)) return undefined;
    blobs.push(part);
    return { $bytes: part.length };
  });
  const header = Buffer.from(JSON.stringify(rest));
  const bytes = Buffer.concat([Buffer.alloc(CHECKSUM + 4), header, ...blobs]);
  bytes.writeUInt32LE(header.length, CHECKSUM);
  bytes.set(checksum(key, bytes.subarray(CHECKSUM)));
  return bytes;
}

export function isIntact(key: string, stored: Uint8Array): boolean {
  return checksum(key, stored.subarray(CHECKSUM)).equals(stored.subarray(0, CHECKSUM));
}

/** Its blobs are views of `stored`. */
export function decodeEntry<T>(stored: Uint8Array): T {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  let position = CHECKSUM + 4;
  const take = (size: number): Buffer => {
    position += size;
    return bytes.subarray(position - size, position);
  };
  const rest = JSON.parse(take(bytes.readUInt32LE(CHECKSUM)).toString());
  return replacing(rest, (part) => ('$bytes' in part ? take(part.$bytes as number) : undefined)) as T;
}
