import { z } from 'zod';
import { sha256 } from '../digest.ts';
import { NeError } from '../errors/ne-error.ts';
import type { ByteRange, Store, StoredObject } from '../store/store.ts';
import { hashSchema } from './build-record.ts';

/** Part of the stored format. A larger blob has a digest for each piece, so that any range can be checked alone. */
export const PIECE_BYTES = 1024 * 1024;

export const storedBlobSchema = z.object({
  sha256: hashSchema,
  size: z.number().int(),
  pieces: z.array(hashSchema).optional(),
});
export type StoredBlob = z.infer<typeof storedBlobSchema>;

export type BlobReader = Pick<Store, 'get'>;

export async function describeBlob(bytes: Uint8Array): Promise<StoredBlob> {
  const blob = { sha256: await sha256(bytes), size: bytes.length };
  if (bytes.length <= PIECE_BYTES) return blob;
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    pieces.push(await sha256(bytes.subarray(start, start + PIECE_BYTES)));
  }
  return { ...blob, pieces };
}

export function isDamage(error: unknown): error is NeError {
  return error instanceof NeError && error.code === 'blob_damaged';
}

/** The whole blob, checked. */
export async function readBlob(store: BlobReader, key: string, blob: StoredBlob): Promise<Uint8Array> {
  const bytes = await (await open(store, key, blob)).bytes();
  if ((await sha256(bytes)) !== blob.sha256) throw damaged(key, 'damaged');
  return bytes;
}

/** The bytes of a range. None is given out before the piece that holds it has been checked. */
export async function* readPieces(
  store: BlobReader,
  key: string,
  blob: StoredBlob,
  range: ByteRange,
): AsyncGenerator<Uint8Array, void> {
  const first = range.first - (range.first % PIECE_BYTES);
  const end = Math.min(range.last - (range.last % PIECE_BYTES) + PIECE_BYTES, blob.size);
  const span = end - first === blob.size ? undefined : { first, last: end - 1 };
  const reader = (await open(store, key, blob, span)).stream().getReader();
  try {
    let unread: Uint8Array = new Uint8Array();
    for (let start = first; start < end; start += PIECE_BYTES) {
      const piece = new Uint8Array(Math.min(PIECE_BYTES, end - start));
      for (let filled = 0; filled < piece.length; ) {
        if (unread.length === 0) {
          const next = await reader.read();
          if (next.done) throw damaged(key, 'cut short');
          unread = next.value;
        }
        const taken = unread.subarray(0, piece.length - filled);
        piece.set(taken, filled);
        filled += taken.length;
        unread = unread.subarray(taken.length);
      }
      if ((await sha256(piece)) !== (blob.pieces?.[start / PIECE_BYTES] ?? blob.sha256)) throw damaged(key, 'damaged');
      yield piece.subarray(Math.max(range.first - start, 0), range.last + 1 - start);
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Holds one piece in memory at a time. */
export async function isIntact(store: BlobReader, key: string, blob: StoredBlob): Promise<boolean> {
  try {
    if (!blob.pieces) await readBlob(store, key, blob);
    else for await (const _ of readPieces(store, key, blob, { first: 0, last: blob.size - 1 }));
    return true;
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}

async function open(store: BlobReader, key: string, blob: StoredBlob, range?: ByteRange): Promise<StoredObject> {
  const object = await store.get(key, range);
  if (!object) throw damaged(key, 'missing');
  if (object.size === blob.size) return object;
  await object.stream().cancel();
  throw damaged(key, 'of the wrong size');
}

function damaged(key: string, fault: string): NeError {
  return new NeError('blob_damaged', `The stored file ${key} is ${fault}.`, { retryAfterSeconds: 5 });
}
