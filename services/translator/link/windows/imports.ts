// The import table, from the records that runtime/windows/import.h leaves.
import { textAt } from './read-elf.ts';

interface Import {
  /** The address of a `jmp` through a slot that is yet to be chosen. */
  stub: number;
  library: string;
  name: string;
}

export interface ImportTable {
  /** The slots that Windows fills in, the directory, the slots again, and the names. */
  bytes: Buffer;
  slotsSize: number;
  directorySize: number;
  /** The address of each stub's slot. */
  slots: Map<number, number>;
}

const SLOT = 8;
const DIRECTORY_ENTRY = 20;

function readRecords(note: Buffer): Import[] {
  const imports: Import[] = [];
  for (let at = 0; at < note.length; ) {
    const library = textAt(note, at + 8);
    const name = textAt(note, at + 9 + library.length);
    imports.push({ stub: Number(note.readBigUInt64LE(at)), library, name });
    at += 10 + library.length + name.length;
  }
  return imports;
}

export function importTable(note: Buffer, address: number): ImportTable {
  const imports = readRecords(note);
  const libraries = [...Map.groupBy(imports, ({ library }) => library)];
  // Each list ends in an empty entry.
  const slotsSize = SLOT * (imports.length + libraries.length);
  const directorySize = DIRECTORY_ENTRY * (libraries.length + 1);
  const copyAt = Math.ceil((slotsSize + directorySize) / SLOT) * SLOT;
  const tables = Buffer.alloc(copyAt + slotsSize);
  let names = '';
  const addName = (name: string): number => {
    const at = address + tables.length + names.length;
    names += name + (name.length % 2 ? '\0' : '\0\0');
    return at;
  };

  const slots = new Map<number, number>();
  let slot = 0;
  for (const [index, [library, functions]] of libraries.entries()) {
    const entry = tables.subarray(slotsSize + index * DIRECTORY_ENTRY);
    entry.writeUInt32LE(address + copyAt + slot, 0);
    entry.writeUInt32LE(addName(library), 12);
    entry.writeUInt32LE(address + slot, 16);
    for (const { stub, name } of functions) {
      slots.set(stub, address + slot);
      // Two bytes come first, for a guess at its place among the library's exports.
      tables.writeUInt32LE(addName(`\0\0${name}`), slot);
      slot += SLOT;
    }
    slot += SLOT;
  }
  tables.copy(tables, copyAt, 0, slotsSize);
  return { bytes: Buffer.concat([tables, Buffer.from(names, 'latin1')]), slotsSize, directorySize, slots };
}
