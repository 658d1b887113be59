// lld reads every member of every archive, which for a small program is most of the link. So it is given just the members
// that it might take. Of several that define a symbol it gets all, in order, and still chooses as it would have.
import { closeSync, existsSync, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { neededSymbols } from './needed-symbols.ts';

const INDEX_AT = '!<arch>\n'.length;
const HEADER_BYTES = 60;
const SIZE_AT = 48;

/** In GNU's format. A member is known by where it begins, and is copied to a file when it is first asked for. */
class Archive {
  readonly #index = new Map<string, number[]>();
  readonly #needs = new Map<number, string[]>();
  readonly #path: string;
  readonly #prefix: string;

  constructor(path: string, prefix: string) {
    [this.#path, this.#prefix] = [path, prefix];
    const { name, bytes } = this.#read(INDEX_AT);
    if (name !== '/') throw new Error(`${path} has no index of its symbols. Run llvm-ranlib on it.`);
    const count = bytes.readUInt32BE(0);
    const symbols = bytes.toString('latin1', 4 + 4 * count).split('\0', count);
    for (const [place, symbol] of symbols.entries()) {
      this.#index.set(symbol, [...this.definers(symbol), bytes.readUInt32BE(4 + 4 * place)]);
    }
  }

  #read(member: number): { name: string; bytes: Buffer } {
    const file = openSync(this.#path, 'r');
    const read = (at: number, length: number): Buffer => {
      const bytes = Buffer.alloc(length);
      if (readSync(file, bytes, 0, length, at) < length) throw new Error(`${this.#path} is cut short`);
      return bytes;
    };
    try {
      const header = read(member, HEADER_BYTES).toString('latin1');
      const size = Number.parseInt(header.slice(SIZE_AT), 10);
      return { name: header.slice(0, 16).trimEnd(), bytes: read(member + HEADER_BYTES, size) };
    } finally {
      closeSync(file);
    }
  }

  definers(symbol: string): number[] {
    return this.#index.get(symbol) ?? [];
  }

  fileOf(member: number): string {
    return `${this.#prefix}-${member}.o`;
  }

  /** Returns the symbols that it needs in turn. A system may sweep old files from a temporary folder. */
  extract(member: number): string[] {
    const known = this.#needs.get(member);
    if (known && existsSync(this.fileOf(member))) return known;
    this.#needs.delete(member);
    const { bytes } = this.#read(member);
    writeFileSync(this.fileOf(member), bytes);
    const needs = neededSymbols(bytes);
    this.#needs.set(member, needs);
    return needs;
  }
}

/** For the toolchain's archives, which are few and never change. */
export class MemberSelector {
  readonly #archives = new Map<string, Archive>();
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  #open(path: string): Archive {
    const archive = this.#archives.get(path) ?? new Archive(path, join(this.#folder, `library${this.#archives.size}`));
    this.#archives.set(path, archive);
    return archive;
  }

  /** The files to link in place of the archives. `roots` are the symbols that the command line asks for. */
  select(archives: string[], objects: Uint8Array[], roots: string[]): string[] {
    const libraries = archives.map((path) => ({ archive: this.#open(path), taken: new Set<number>() }));
    const symbols = new Set([...roots, ...objects.flatMap(neededSymbols)]);
    for (const symbol of symbols) {
      for (const { archive, taken } of libraries) {
        for (const member of archive.definers(symbol).filter((each) => !taken.has(each))) {
          taken.add(member);
          for (const name of archive.extract(member)) symbols.add(name);
        }
      }
    }
    return libraries.flatMap(({ archive, taken }) => [...taken].sort((a, b) => a - b).map((at) => archive.fileOf(at)));
  }
}
