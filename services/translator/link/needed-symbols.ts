// Reads from an object the symbols that would bring a member out of an archive: those that are undefined, and not weak.

const ELF = { symbolTable: 2, symbolBytes: 24, sectionBytes: 64, weak: 2 };

function inElf(object: Buffer): string[] {
  const word = (at: number): number => Number(object.readBigUInt64LE(at));
  const section = (index: number): number => word(40) + index * ELF.sectionBytes;
  // With very many sections, their number is in the first of them.
  const count = object.readUInt16LE(60) || word(section(0) + 32);
  const names: string[] = [];
  for (let index = 0; index < count; index++) {
    const header = section(index);
    if (object.readUInt32LE(header + 4) !== ELF.symbolTable) continue;
    const [start, size] = [word(header + 24), word(header + 32)];
    const [text, locals] = [word(section(object.readUInt32LE(header + 40)) + 24), object.readUInt32LE(header + 44)];
    for (let at = start + locals * ELF.symbolBytes; at < start + size; at += ELF.symbolBytes) {
      if (object.readUInt16LE(at + 6) !== 0 || object.readUInt8(at + 4) >> 4 === ELF.weak) continue;
      const name = text + object.readUInt32LE(at);
      names.push(object.toString('latin1', name, object.indexOf(0, name)));
    }
  }
  return names;
}

class WasmReader {
  at: number;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer, at: number) {
    this.#bytes = bytes;
    this.at = at;
  }

  number(): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = this.#bytes.readUInt8(this.at++);
      value += (byte & 127) * scale;
    }
    return value;
  }

  skip(numbers: number): void {
    for (let left = numbers; left > 0; left--) this.number();
  }

  name(): string {
    const length = this.number();
    this.at += length;
    return this.#bytes.toString('latin1', this.at - length, this.at);
  }

  /** Stops at the start of each section, or subsection, and gives its id and its end. */
  *sections(end: number): Generator<[id: number, end: number]> {
    while (this.at < end) {
      const [id, size] = [this.number(), this.number()];
      const next = this.at + size;
      yield [id, next];
      this.at = next;
    }
  }
}

const SECTION = { custom: 0, imports: 2, symbols: 8 };
const IMPORT = { function: 0, table: 1, memory: 2, global: 3, tag: 4 };
const SYMBOL = { function: 0, data: 1, global: 2, section: 3, tag: 4, table: 5 };
const FLAG = { weak: 0x1, undefined: 0x10, explicitName: 0x40 };
const IMPORTED_AS = [IMPORT.function, -1, IMPORT.global, -1, IMPORT.tag, IMPORT.table];

/** The names of each kind of import, in order. */
function readImports(reader: WasmReader): string[][] {
  const imports = Object.values(IMPORT).map((): string[] => []);
  for (let left = reader.number(); left > 0; left--) {
    const [, name, kind] = [reader.name(), reader.name(), reader.number()];
    imports[kind]?.push(name);
    if (kind === IMPORT.table) reader.skip(1);
    const first = reader.number();
    // Limits have a flag for a maximum.
    if (kind === IMPORT.table || kind === IMPORT.memory) reader.skip(1 + (first & 1));
    else if (kind !== IMPORT.function) reader.skip(1);
  }
  return imports;
}

function readSymbols(reader: WasmReader, imports: string[][]): string[] {
  const names: string[] = [];
  for (let left = reader.number(); left > 0; left--) {
    const [kind, flags] = [reader.number(), reader.number()];
    const isDefined = !(flags & FLAG.undefined);
    const index = kind === SYMBOL.data ? -1 : reader.number();
    if (kind === SYMBOL.section) continue;
    const hasName = isDefined || kind === SYMBOL.data || flags & FLAG.explicitName;
    const name = hasName ? reader.name() : imports[IMPORTED_AS[kind] as number]?.[index];
    if (isDefined && kind === SYMBOL.data) reader.skip(3);
    if (!isDefined && !(flags & FLAG.weak)) names.push(name as string);
  }
  return names;
}

function inWasm(object: Buffer): string[] {
  const reader = new WasmReader(object, 8);
  let imports: string[][] = [];
  for (const [id, end] of reader.sections(object.length)) {
    if (id === SECTION.imports) imports = readImports(reader);
    if (id !== SECTION.custom || reader.name() !== 'linking') continue;
    reader.skip(1);
    for (const [part] of reader.sections(end)) if (part === SECTION.symbols) return readSymbols(reader, imports);
  }
  return [];
}

export function neededSymbols({ buffer, byteOffset, length }: Uint8Array): string[] {
  const object = Buffer.from(buffer, byteOffset, length);
  return object.toString('latin1', 1, 4) === 'asm' ? inWasm(object) : inElf(object);
}
