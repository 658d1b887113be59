// The headers of a 64-bit console program for Windows. They hold no time, so the same program gives the same bytes.
import type { Segment } from './read-elf.ts';

export interface Section extends Omit<Segment, 'alignment'> {
  name: string;
}

export type Extent = [address: number, size: number];

export interface Image {
  entry: number;
  /** Each starts on a page, and reaches to the page at which the next starts. */
  sections: Section[];
  tables: Record<keyof typeof TABLES, Extent>;
}

export const PAGE = 4096;
/** Above 4 GiB, which is what lets Windows move it anywhere. */
export const IMAGE_BASE = 0x140000000;

const FILE_ALIGNMENT = 512;
const TABLES = { imports: 1, functions: 3, relocations: 5, importSlots: 12 };
const TABLE_COUNT = 16;
const [SIGNATURE_AT, OPTIONAL_AT, SECTIONS_AT, SECTION_HEADER] = [64, 88, 200 + 8 * TABLE_COUNT, 40];

const [X86_64, PE32_PLUS, CONSOLE] = [0x8664, 0x20b, 3];
const [IS_PROGRAM, USES_LARGE_ADDRESSES] = [0x2, 0x20];
const [MOVES_FAR, MOVES, NO_EXECUTABLE_DATA, SUITS_TERMINAL_SERVERS] = [0x20, 0x40, 0x100, 0x8000];
/** A later version would need a stack cookie, and makes no other difference. */
const WINDOWS_VERSION = 6;
const SECTION_FLAGS = { read: 0x40000040, write: 0xc0000040, execute: 0x60000020 };

/** 8 MiB, as on Linux, and room for the guard pages and for handling an overflow. */
const STACK_RESERVE = (8 << 20) + (256 << 10);
/** Every thread starts with this much. Its stack grows as the code probes it. */
const STACK = 64 << 10;
/** The heap that Windows' own libraries use. */
const HEAP_RESERVE = 1 << 20;

export const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;

export function imageSize(sections: Section[]): number {
  return Math.max(...sections.map(({ address, size }) => roundUp(address + size, PAGE)));
}

export function writePe({ entry, sections, tables }: Image): Buffer {
  const headersSize = roundUp(SECTIONS_AT + SECTION_HEADER * sections.length, FILE_ALIGNMENT);
  const sizeInFile = ({ bytes }: Section): number => roundUp(bytes.length, FILE_ALIGNMENT);
  const total = (some: Section[]): number => some.reduce((sum, section) => sum + sizeInFile(section), 0);
  const code = sections.filter(({ access }) => access === 'execute');
  const file = Buffer.alloc(headersSize + total(sections));
  const put = (at: number, width: 2 | 4 | 8, ...values: number[]): void => {
    for (const [index, value] of values.entries()) file.writeUIntLE(value, at + index * width, Math.min(width, 6));
  };

  file.write('MZ');
  put(60, 4, SIGNATURE_AT);
  file.write('PE', SIGNATURE_AT);
  put(SIGNATURE_AT + 4, 2, X86_64, sections.length);
  put(SIGNATURE_AT + 20, 2, SECTIONS_AT - OPTIONAL_AT, IS_PROGRAM | USES_LARGE_ADDRESSES);

  put(OPTIONAL_AT, 2, PE32_PLUS);
  put(OPTIONAL_AT + 4, 4, total(code), total(sections) - total(code), 0, entry, code[0]?.address ?? 0);
  put(OPTIONAL_AT + 24, 8, IMAGE_BASE);
  put(OPTIONAL_AT + 32, 4, PAGE, FILE_ALIGNMENT);
  put(OPTIONAL_AT + 40, 2, WINDOWS_VERSION, 0, 0, 0, WINDOWS_VERSION, 0);
  put(OPTIONAL_AT + 56, 4, imageSize(sections), headersSize);
  put(OPTIONAL_AT + 68, 2, CONSOLE, MOVES | MOVES_FAR | NO_EXECUTABLE_DATA | SUITS_TERMINAL_SERVERS);
  put(OPTIONAL_AT + 72, 8, STACK_RESERVE, STACK, HEAP_RESERVE, PAGE);
  put(OPTIONAL_AT + 108, 4, TABLE_COUNT);
  for (const [name, index] of Object.entries(TABLES)) {
    put(OPTIONAL_AT + 112 + 8 * index, 4, ...tables[name as keyof typeof TABLES]);
  }

  let offset = headersSize;
  for (const [index, section] of sections.entries()) {
    const at = SECTIONS_AT + index * SECTION_HEADER;
    file.write(section.name, at);
    put(at + 8, 4, section.size, section.address, sizeInFile(section), section.bytes.length > 0 ? offset : 0);
    put(at + 36, 4, SECTION_FLAGS[section.access]);
    section.bytes.copy(file, offset);
    offset += sizeInFile(section);
  }
  return file;
}
