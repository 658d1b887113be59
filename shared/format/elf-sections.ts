// As much of 64-bit little-endian ELF as it takes to list a file's sections, and to add one.

export interface Section {
  name: string;
  /** Whether it becomes code or data of a running program. */
  isLoaded: boolean;
  bytes: Uint8Array;
}

const IDENTITY = Buffer.from('7f454c46020101', 'hex');
const [FILE_HEADER_SIZE, SECTION_HEADER_SIZE] = [64, 64];
const FILE = { type: 16, machine: 18, version: 20, table: 40, size: 52, entrySize: 58, count: 60, names: 62 };
const SECTION = { name: 0, type: 4, flags: 8, offset: 24, size: 32 };
const [PROGBITS, STRTAB, NOTE, ALLOC] = [1, 3, 7, 2];
const LONGEST_NAME = 256;
const [SHARED_OBJECT, X86_64] = [3, 62];

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const wide = (from: Buffer, at: number): number => Number(from.readBigUInt64LE(at));

function headersOf(file: Buffer): Buffer[] {
  return Array.from({ length: file.readUInt16LE(FILE.count) }, (_, index) =>
    file.subarray(wide(file, FILE.table) + index * SECTION_HEADER_SIZE).subarray(0, SECTION_HEADER_SIZE),
  );
}

const contentsOf = (file: Buffer, header: Buffer): Buffer =>
  file.subarray(wide(header, SECTION.offset)).subarray(0, wide(header, SECTION.size));

/** Undefined for a file of another kind, or one that is cut short. */
export function readSections(bytes: Uint8Array): Section[] | undefined {
  const file = bufferOf(bytes);
  if (file.length < FILE_HEADER_SIZE || !IDENTITY.equals(file.subarray(0, IDENTITY.length))) return undefined;
  const headers = headersOf(file);
  const namesHeader = headers[file.readUInt16LE(FILE.names)];
  if (!namesHeader || headers.some(({ length }) => length < SECTION_HEADER_SIZE)) return undefined;
  const names = contentsOf(file, namesHeader);
  return headers.map((header) => {
    const name = names.subarray(header.readUInt32LE(SECTION.name)).subarray(0, LONGEST_NAME);
    const isAllocated = (header.readUInt32LE(SECTION.flags) & ALLOC) !== 0 && wide(header, SECTION.size) > 0;
    return {
      name: name.toString('latin1', 0, name.indexOf(0)),
      isLoaded: isAllocated && header.readUInt32LE(SECTION.type) !== NOTE,
      bytes: contentsOf(file, header),
    };
  });
}

/** As an assembly file makes when an `#if` has left nothing of it. */
export const hasNoCode = (bytes: Uint8Array): boolean =>
  readSections(bytes)?.every(({ isLoaded }) => !isLoaded) ?? false;

export const isSharedObject = (bytes: Uint8Array): boolean => bufferOf(bytes).readUInt16LE(FILE.type) === SHARED_OBJECT;

function sectionHeader(name: number, type: number, offset: number, size: number): Buffer {
  const header = Buffer.alloc(SECTION_HEADER_SIZE);
  header.writeUInt32LE(name, SECTION.name);
  header.writeUInt32LE(type, SECTION.type);
  header.writeBigUInt64LE(BigInt(offset), SECTION.offset);
  header.writeBigUInt64LE(BigInt(size), SECTION.size);
  return header;
}

/** A shared object with nothing in it: a header, and the table of its sections' names. */
export function emptySharedObject(): Uint8Array {
  const names = Buffer.from('\0.shstrtab\0'.padEnd(16, '\0'));
  const header = Buffer.concat([IDENTITY], FILE_HEADER_SIZE);
  const fields = { type: SHARED_OBJECT, machine: X86_64, version: 1, size: FILE_HEADER_SIZE, count: 2, names: 1 };
  const layout = { table: FILE_HEADER_SIZE + names.length, entrySize: SECTION_HEADER_SIZE };
  for (const [field, value] of Object.entries({ ...fields, ...layout })) {
    header.writeUInt16LE(value, FILE[field as keyof typeof FILE]);
  }
  const table = [sectionHeader(0, 0, 0, 0), sectionHeader(1, STRTAB, FILE_HEADER_SIZE, names.length)];
  return Buffer.concat([header, names, ...table]);
}

/** The section is not loaded, so the program runs as it did. The names and the table move to the end, to grow. */
export function addSection(bytes: Uint8Array, name: string, contents: Uint8Array): Uint8Array {
  const file = bufferOf(bytes);
  const headers = headersOf(file);
  const namesIndex = file.readUInt16LE(FILE.names);
  const namesHeader = headers[namesIndex] as Buffer;
  const oldNames = contentsOf(file, namesHeader);
  const names = Buffer.concat([oldNames, Buffer.from(`${name}\0`)]);
  const namesAt = file.length + contents.length;
  const padding = Buffer.alloc(-(namesAt + names.length) & 7);
  headers[namesIndex] = sectionHeader(namesHeader.readUInt32LE(SECTION.name), STRTAB, namesAt, names.length);
  headers.push(sectionHeader(oldNames.length, PROGBITS, file.length, contents.length));
  const grown = Buffer.concat([file, contents, names, padding, ...headers]);
  grown.writeBigUInt64LE(BigInt(namesAt + names.length + padding.length), FILE.table);
  grown.writeUInt16LE(headers.length, FILE.count);
  return grown;
}
