import fs from 'node:fs';
import { promisify } from 'node:util';
import { orOutage, outage } from '../errors/outage.ts';
import { heldObject } from './held-object.ts';
import type { ByteRange, StoredObject, VersionedInfo } from './store.ts';

const read = promisify(fs.read);
const writeFile = promisify(fs.writeFile);
const fsync = promisify(fs.fsync);

/** Up to this size, copying to or from the page cache costs less than a trip through the thread pool. */
const CHUNK_BYTES = 256 * 1024;

/** A file is never changed once it has its name, so these three tell its contents apart. */
export function describeFile(key: string, stats: fs.BigIntStats): VersionedInfo {
  return {
    key,
    size: Number(stats.size),
    modified: stats.mtime,
    version: `${stats.ino}-${stats.mtimeNs}-${stats.size}`,
  };
}

/** Inode numbers are reused and the kernel's file times tick in milliseconds, which could repeat a version. */
function preciseNow(): number {
  const microseconds = Number((process.hrtime.bigint() / 1000n) % 1000n);
  return (Date.now() - 1 + microseconds / 1000) / 1000;
}

/** Creates the file, and resolves when its bytes are on the disk. */
export async function writeDurably(path: string, bytes: Uint8Array): Promise<fs.BigIntStats> {
  const fd = fs.openSync(path, 'wx');
  try {
    if (bytes.length <= CHUNK_BYTES) fs.writeFileSync(fd, bytes);
    else await writeFile(fd, bytes);
    const now = preciseNow();
    fs.futimesSync(fd, now, now);
    await fsync(fd);
    return fs.fstatSync(fd, { bigint: true });
  } finally {
    fs.closeSync(fd);
  }
}

/** Resolves when the names in the folder are on the disk. */
export async function syncFolder(path: string): Promise<void> {
  const fd = openIfPresent(path);
  if (fd === undefined) return;
  try {
    await fsync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

function openIfPresent(path: string): number | undefined {
  try {
    return fs.openSync(path, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** The descriptor pins the file, so a reader gets one whole version even if the key is replaced or deleted. */
export function openObject(key: string, path: string, range?: ByteRange): StoredObject | undefined {
  const fd = openIfPresent(path);
  if (fd === undefined) return undefined;
  let handedOver = false;
  try {
    const info = describeFile(key, fs.fstatSync(fd, { bigint: true }));
    const start = Math.min(range?.first ?? 0, info.size);
    const end = Math.min(range ? range.last + 1 : info.size, info.size);
    if (end - start <= CHUNK_BYTES) {
      const body = new Uint8Array(end - start);
      if (fs.readSync(fd, body, 0, body.length, start) < body.length) throw cutShort();
      return heldObject(info, body);
    }
    handedOver = true;
    return {
      ...info,
      bytes: () => orOutage('store', () => readSpan(fd, start, end).finally(() => fs.closeSync(fd))),
      stream: () => streamSpan(fd, start, end),
    };
  } finally {
    if (!handedOver) fs.closeSync(fd);
  }
}

function cutShort(): Error {
  return Object.assign(new Error('The file shrank while it was being read.'), { code: 'EIO' });
}

async function readSpan(fd: number, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  for (let filled = 0; filled < bytes.length; ) {
    const { bytesRead } = await read(fd, bytes, filled, bytes.length - filled, start + filled);
    if (bytesRead === 0) throw cutShort();
    filled += bytesRead;
  }
  return bytes;
}

function streamSpan(fd: number, start: number, end: number): ReadableStream<Uint8Array> {
  let position = start;
  let reading: Promise<unknown> = Promise.resolve();
  let open = true;
  const close = (): void => {
    if (open) fs.closeSync(fd);
    open = false;
  };
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const next = readSpan(fd, position, Math.min(position + CHUNK_BYTES, end));
      reading = next.catch(close);
      const chunk = await next.catch((error: unknown) => Promise.reject(outage('store', error)));
      controller.enqueue(chunk);
      position += chunk.length;
      if (position < end) return;
      close();
      controller.close();
    },
    // Closing under a read in flight would let it land on whichever file gets the number next.
    cancel: () => reading.then(close),
  });
}
