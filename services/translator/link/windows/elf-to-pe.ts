// Makes a Windows program of one that lld linked as ELF. An address there is an offset into the image here, so code and
// data stay as they are. The tables that Windows wants follow them.
import { NeError } from '#shared/errors/ne-error';
import { inMebibytes } from '../../model/static-limit.ts';
import { importTable } from './imports.ts';
import { readElf, type Segment } from './read-elf.ts';
import { IMAGE_BASE, imageSize, PAGE, roundUp, type Section, writePe } from './write-pe.ts';

/** Windows loads nothing larger. */
const LARGEST_IMAGE = 0x77000000;
/** It moves a program by a multiple of this. */
const LARGEST_ALIGNMENT = 65536;

const NAMES = { read: '.rdata', write: '.data', execute: '.text' };
const JUMP_SIZE = 6;
const FUNCTION_ENTRY = 12;

const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

/** Windows allows no gaps, so a section takes in any that follows it. */
function asSections(segments: Segment[]): Section[] {
  return segments.map(({ address, size, bytes, access, alignment }, index) => {
    if (alignment > LARGEST_ALIGNMENT) {
      const message = `The program aligns something to ${alignment} bytes, and Windows allows at most ${LARGEST_ALIGNMENT}.`;
      throw new NeError('link_failed', message, { hint: 'Get such memory from aligned_alloc instead.' });
    }
    if (index === 0 ? address !== PAGE : address % PAGE) throw new Error(`A segment starts at ${address}`);
    const next = segments[index + 1]?.address ?? 0;
    return {
      name: NAMES[access],
      address,
      size: next > roundUp(address + size, PAGE) ? next - address : size,
      bytes,
      access,
    };
  });
}

/** One entry for all the code, then its unwind data: none but a handler, which is called whatever the frames are like. */
function functionTable(code: Section[], handler: number, address: number): Buffer {
  const VERSION_1_WITH_HANDLER = 1 | (1 << 3);
  const [start, end] = [
    Math.min(...code.map((each) => each.address)),
    Math.max(...code.map((each) => each.address + each.size)),
  ];
  return words(start, end, address + FUNCTION_ENTRY, VERSION_1_WITH_HANDLER, handler);
}

/** A block for each page, padded to whole words. There is always one, since Windows moves no program without. */
function relocationTable(pointers: number[]): Buffer {
  const WHOLE_ADDRESS = 10 << 12;
  const pages = Map.groupBy(pointers, (place) => place - (place % PAGE));
  if (pages.size === 0) return words(PAGE, 12, 0);
  return Buffer.concat(
    [...pages].flatMap(([page, places]) => {
      const entries = new Uint16Array(roundUp(places.length, 2));
      entries.set(places.map((place) => WHOLE_ADDRESS | (place - page)));
      return [words(page, 8 + entries.byteLength), Buffer.from(entries.buffer)];
    }),
  );
}

/** It uses up `linked`. */
export function elfToPe(linked: Buffer): Uint8Array {
  const { entry, segments, pointers, note } = readElf(linked);
  const sections = asSections(segments);
  const at = (address: number): Buffer => {
    const section = sections.findLast((each) => each.address <= address) as Section;
    return section.bytes.subarray(address - section.address);
  };
  const append = (name: string, bytes: Buffer): number => {
    const address = imageSize(sections);
    sections.push({ name, address, size: bytes.length, bytes, access: 'read' });
    return address;
  };

  for (const place of pointers.map(at))
    place.writeBigUInt64LE(BigInt.asUintN(64, place.readBigUInt64LE() + BigInt(IMAGE_BASE)));
  const imports = importTable(note('.ne.imports'), imageSize(sections));
  const importsAt = append('.idata', imports.bytes);
  const code = sections.filter(({ access }) => access === 'execute');
  const functionsAt = append('.pdata', functionTable(code, note('.ne.fault').readUInt32LE(), imageSize(sections)));
  const relocations = relocationTable(pointers);
  const relocationsAt = append('.reloc', relocations);
  if (imageSize(sections) > LARGEST_IMAGE) {
    const message = `The program has ${inMebibytes(imageSize(sections))} of code and static data. Windows has room for ${inMebibytes(LARGEST_IMAGE)}.`;
    throw new NeError('static_data_too_large', message);
  }
  for (const [stub, slot] of imports.slots) at(stub).writeInt32LE(slot - stub - JUMP_SIZE, JUMP_SIZE - 4);

  return writePe({
    entry,
    sections,
    tables: {
      importSlots: [importsAt, imports.slotsSize],
      imports: [importsAt + imports.slotsSize, imports.directorySize],
      functions: [functionsAt, FUNCTION_ENTRY],
      relocations: [relocationsAt, relocations.length],
    },
  });
}
