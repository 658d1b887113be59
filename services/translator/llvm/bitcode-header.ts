// Reads the two things that LLVM's reader does not pass on: who wrote the bitcode, and its data layout as written.
// (The reader silently gives a layout from before LLVM 18 today's alignment of i128.)

export interface BitcodeHeader {
  /** Such as `LLVM14.0.6` or `APPLE_1_1500.3.9.4_0`. */
  producer?: string;
  layout?: string;
  /** The bit of the file at which the layout's record ends. */
  layoutEnd?: number;
}

const MAGIC = 0xdec04342;
const WRAPPER_MAGIC = 0x0b17c0de;
const [END_BLOCK, ENTER_BLOCK, DEFINE_ABBREVIATION, PLAIN_RECORD] = [0, 1, 2, 3];
const [MODULE_BLOCK, IDENTIFICATION_BLOCK] = [8, 13];
const [PRODUCER_RECORD, LAYOUT_RECORD, VARIABLE_RECORD, FUNCTION_RECORD] = [1, 3, 7, 8];
const [LITERAL, FIXED, VARIABLE, ARRAY, CHAR6] = [0, 1, 2, 3, 4];
const CHAR6_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._';
const LONGEST_RECORD = 65_536;

type Abbreviation = { encoding: number; value: number }[];

class Bits {
  readonly #bytes: Uint8Array;
  position = 32;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  fixed(width: number): number {
    let value = 0;
    for (let bit = 0; bit < width; bit++, this.position++) {
      const byte = this.#bytes[Math.floor(this.position / 8)];
      if (byte === undefined) throw new RangeError('The bitcode ends early');
      value += ((byte >> (this.position % 8)) & 1) * 2 ** bit;
    }
    return value;
  }

  variable(width: number): number {
    const more = 2 ** (width - 1);
    let value = 0;
    for (let scale = 1; ; scale *= more) {
      const chunk = this.fixed(width);
      value += (chunk % more) * scale;
      if (chunk < more) return value;
    }
  }

  list<T>(length: number, read: () => T): T[] {
    if (!(length <= LONGEST_RECORD)) throw new RangeError('The record is too long');
    return Array.from({ length }, read);
  }

  enterBlock(): { id: number; width: number; end: number } {
    const [id, width] = [this.variable(8), this.variable(4)];
    this.position = Math.ceil(this.position / 32) * 32;
    const words = this.fixed(32);
    return { id, width, end: this.position + words * 32 };
  }
}

function readAbbreviation(bits: Bits): Abbreviation {
  return bits.list(bits.variable(5), () => {
    if (bits.fixed(1)) return { encoding: LITERAL, value: bits.variable(8) };
    const encoding = bits.fixed(3);
    return { encoding, value: encoding === FIXED || encoding === VARIABLE ? bits.variable(5) : 0 };
  });
}

function readAbbreviated(bits: Bits, abbreviation: Abbreviation): number[] {
  const scalar = (field: Abbreviation[number] | undefined): number => {
    if (field?.encoding === LITERAL) return field.value;
    if (field?.encoding === FIXED) return bits.fixed(field.value);
    if (field?.encoding === VARIABLE) return bits.variable(field.value);
    if (field?.encoding === CHAR6) return CHAR6_LETTERS.charCodeAt(bits.fixed(6));
    throw new RangeError('Neither header record is encoded like this');
  };
  const arrayAt = abbreviation.findIndex(({ encoding }) => encoding === ARRAY);
  if (arrayAt < 0) return abbreviation.map(scalar);
  const head = abbreviation.slice(0, arrayAt).map(scalar);
  return [...head, ...bits.list(bits.variable(6), () => scalar(abbreviation[arrayAt + 1]))];
}

/** The text of the block's record with this code, which comes before any variable or function. */
function findText(bits: Bits, width: number, wanted: number): string | undefined {
  const abbreviations: Abbreviation[] = [];
  for (let id = bits.fixed(width); id !== END_BLOCK; id = bits.fixed(width)) {
    if (id === ENTER_BLOCK) bits.position = bits.enterBlock().end;
    else if (id === DEFINE_ABBREVIATION) abbreviations.push(readAbbreviation(bits));
    else {
      const [code, ...letters] =
        id === PLAIN_RECORD
          ? [bits.variable(6), ...bits.list(bits.variable(6), () => bits.variable(6))]
          : readAbbreviated(bits, abbreviations[id - 4] ?? []);
      if (code === wanted) return Buffer.from(letters).toString('latin1');
      if (code === VARIABLE_RECORD || code === FUNCTION_RECORD) break;
    }
  }
  return undefined;
}

/** Undefined if it is not bitcode. Of damaged bitcode it gives what it could read; LLVM then names the damage. */
export function readBitcodeHeader(bytes: Uint8Array): BitcodeHeader | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => (offset + 4 <= bytes.length ? view.getUint32(offset, true) : 0);
  const start = word(0) === WRAPPER_MAGIC ? word(8) : 0;
  if (word(start) !== MAGIC) return undefined;

  const bits = new Bits(bytes.subarray(start));
  const header: BitcodeHeader = {};
  try {
    while (bits.fixed(2) === ENTER_BLOCK) {
      const { id, width, end } = bits.enterBlock();
      if (id === IDENTIFICATION_BLOCK) header.producer = findText(bits, width, PRODUCER_RECORD);
      if (id === MODULE_BLOCK) {
        return { ...header, layout: findText(bits, width, LAYOUT_RECORD), layoutEnd: start * 8 + bits.position };
      }
      bits.position = end;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return header;
}

/** LLVM writes a layout's letters as two chunks of six bits each, the lowest bits first. */
const BITS_IN_A_LETTER = 12;

/** LLVM's reader no longer takes `S0` in a layout. `S8` is one bit away, and so moves nothing else in the file. */
export function withReadableLayout(bytes: Uint8Array, { layout = '', layoutEnd = 0 }: BitcodeHeader): Uint8Array {
  const zero = layout.search(/(?<=(^|-)S)0(-|$)/);
  if (zero < 0) return bytes;
  const eights = layoutEnd - (layout.length - zero) * BITS_IN_A_LETTER + 3;
  const [mended, index] = [new Uint8Array(bytes), Math.floor(eights / 8)];
  mended[index] = (bytes[index] ?? 0) | (1 << (eights % 8));
  return mended;
}
