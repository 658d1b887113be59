// What the conversion needs of a position-independent ELF program that lld has linked.

export interface Segment {
  address: number;
  /** In memory, where zeros follow `bytes`. */
  size: number;
  alignment: number;
  bytes: Buffer;
  access: 'read' | 'write' | 'execute';
}

export interface ElfProgram {
  entry: number;
  /** By rising address, and without ELF's own headers and tables. */
  segments: Segment[];
  /** The places, in rising order, that hold an address within the program. */
  pointers: number[];
  /** The contents of a section that is not loaded. */
  note(name: string): Buffer;
}

const [LOAD, READ_ONLY_AFTER_RELOCATION, THREAD_LOCAL] = [1, 0x6474e552, 7];
const [EXECUTABLE, WRITABLE] = [1, 2];
const [PROGRAM_BITS, RELOCATIONS, NO_BITS, PACKED_RELOCATIONS] = [1, 4, 8, 19];
const IS_LOADED = 2;
const RELATIVE = 8;

const numberAt = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

export const textAt = (bytes: Buffer, at: number): string => bytes.toString('latin1', at, bytes.indexOf(0, at));

function records(bytes: Buffer, size: number, count = bytes.length / size): Buffer[] {
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
}

/** An even word is a place. An odd one has a bit for each of the 63 words after the last. */
function unpackPlaces(table: Buffer): number[] {
  const places: number[] = [];
  let next = 0;
  for (const entry of records(table, 8)) {
    if (entry.readUInt8() % 2 === 0) {
      places.push(numberAt(entry, 0));
      next = numberAt(entry, 0) + 8;
      continue;
    }
    for (let bit = 1; bit < 64; bit++, next += 8) if ((entry.readUInt8(bit >> 3) >> (bit & 7)) & 1) places.push(next);
  }
  return places;
}

function plainPlaces(table: Buffer): number[] {
  return records(table, 24).map((entry) => {
    if (numberAt(entry, 8) !== RELATIVE) throw new Error(`A relocation of type ${entry.readUInt32LE(8)} was left over`);
    return numberAt(entry, 0);
  });
}

/** The segments are parts of `file`, which this changes. */
export function readElf(file: Buffer): ElfProgram {
  const entry = numberAt(file, 24);
  const headers = records(file.subarray(numberAt(file, 32)), 56, file.readUInt16LE(56));
  const sections = records(file.subarray(numberAt(file, 40)), 64, file.readUInt16LE(60)).map((header) => ({
    name: header.readUInt32LE(0),
    type: header.readUInt32LE(4),
    isLoaded: (header.readUInt32LE(8) & IS_LOADED) !== 0,
    bytes: file.subarray(numberAt(header, 24), numberAt(header, 24) + numberAt(header, 32)),
  }));
  const names = sections[file.readUInt16LE(62)]?.bytes ?? Buffer.of();
  const headersOf = (type: number): Buffer[] => headers.filter((header) => header.readUInt32LE(0) === type);
  const tablesOf = (type: number): Buffer[] => sections.flatMap((each) => (each.type === type ? [each.bytes] : []));
  if (headersOf(THREAD_LOCAL).length > 0) throw new Error("Windows has no place for ELF's thread-local storage");

  // Windows' loader may write to what is read-only, so that needs no step of its own there.
  const constants = headersOf(READ_ONLY_AFTER_RELOCATION).map((header) => numberAt(header, 16));
  const segments = headersOf(LOAD).map((header): Segment => {
    const [flags, offset, address] = [header.readUInt32LE(4), numberAt(header, 8), numberAt(header, 16)];
    return {
      address,
      size: numberAt(header, 40),
      alignment: numberAt(header, 48),
      bytes: file.subarray(offset, offset + numberAt(header, 32)),
      access: flags & EXECUTABLE ? 'execute' : flags & WRITABLE && !constants.includes(address) ? 'write' : 'read',
    };
  });
  const pointers = [
    ...tablesOf(PACKED_RELOCATIONS).flatMap(unpackPlaces),
    ...tablesOf(RELOCATIONS).flatMap(plainPlaces),
  ];

  for (const { type, isLoaded, bytes } of sections)
    if (isLoaded && type !== PROGRAM_BITS && type !== NO_BITS) bytes.fill(0);
  file.fill(0, 0, numberAt(file, 32) + 56 * headers.length);
  return {
    entry,
    segments,
    pointers: pointers.sort((a, b) => a - b),
    note: (name) => sections.find((section) => textAt(names, section.name) === name)?.bytes ?? Buffer.of(),
  };
}
