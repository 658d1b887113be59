import { crc32, deflateRawSync } from 'node:zlib';

/** An entry whose every field can be set, rightly or wrongly. What is left out is what an ordinary tool would write. */
export interface RawEntry {
  name: string | Uint8Array;
  contents?: string | Uint8Array;
  method?: number;
  packed?: Uint8Array;
  size?: number;
  crc?: number;
  flags?: number;
  mode?: number;
  extra?: Uint8Array;
  /** Points the directory at this offset, and writes no entry of its own. */
  offset?: number;
}

function fields(...values: [width: 2 | 4, value: number][]): Buffer {
  const bytes = Buffer.alloc(values.reduce((length, [width]) => length + width, 0));
  values.reduce((at, [width, value]) => bytes.writeUIntLE(value, at, width), 0);
  return bytes;
}

/** Writes a zip with none of the project's own code, in the order given, checking nothing. */
export function rawZip(entries: RawEntry[], comment: string | Uint8Array = ''): Buffer {
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let at = 0;
  for (const entry of entries) {
    const { method = 8, flags = 0, mode = 0o100644, extra = Buffer.alloc(0), offset = at } = entry;
    const name = Buffer.from(entry.name);
    const contents = Buffer.from(entry.contents ?? '');
    const {
      packed = method === 8 ? deflateRawSync(contents) : contents,
      size = contents.length,
      crc = crc32(contents),
    } = entry;
    const common = Buffer.concat([
      fields([2, 20], [2, flags], [2, method], [4, 0x5b946000], [4, crc]),
      fields([4, packed.length], [4, size], [2, name.length], [2, extra.length]),
    ]);
    const rest = fields([4, 0], [2, 0], [4, mode * 0x10000], [4, offset]);
    directory.push(fields([4, 0x02014b50], [2, 0x031e]), common, rest, name, extra);
    if (entry.offset !== undefined) continue;
    body.push(fields([4, 0x04034b50]), common, name, extra, packed);
    at += 30 + name.length + extra.length + packed.length;
  }
  const central = Buffer.concat(directory);
  const count = entries.length % 0x10000;
  const note = Buffer.from(comment);
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, central.length], [4, at], [2, note.length]);
  return Buffer.concat([Buffer.concat(body), central, end, note]);
}

export function zipOf(files: Record<string, string | Uint8Array>): Buffer {
  return rawZip(Object.entries(files).map(([name, contents]) => ({ name, contents })));
}
