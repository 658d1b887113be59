import { hash } from 'node:crypto';

/** The same seed gives the same choices, on any machine. */
export class Random {
  readonly #seed: string;
  #draws = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  below(bound: number): number {
    return hash('sha256', `${this.#seed}:${this.#draws++}`, 'buffer').readUInt32LE() % Math.max(bound, 1);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }
}

const EDGES = [0, 1, 0x7f, 0xff, 0xffff, 0x7fffffff, 0xffffffff];

/** A copy with a few bits, numbers or ranges changed. */
export function mutateBytes(original: Uint8Array, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let left = random.pick([1, 1, 1, 2, 3, 8]); left > 0 && bytes.length > 4; left--) {
    const at = random.below(bytes.length - 3);
    const end = at + 1 + random.below(32);
    const flip = (): unknown => bytes.writeUInt8(bytes.readUInt8(at) ^ (1 << random.below(8)), at);
    random.pick([
      flip,
      flip,
      flip,
      () => bytes.writeUInt8(random.below(256), at),
      () => bytes.writeUInt32LE(random.pick(EDGES), at),
      () => bytes.copy(bytes, random.below(bytes.length), at, end),
      () => (bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)])),
      () => (bytes = Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)])),
      () => (bytes = bytes.subarray(0, at)),
    ])();
  }
  return bytes;
}

/** A copy with a few lines moved, or words swapped for others of its own or from `words`. It often still parses. */
export function mutateText(original: string, words: readonly string[], random: Random): string {
  const lines = original.split('\n');
  for (let left = random.pick([1, 1, 1, 2, 4]); left > 0; left--) {
    const at = random.below(lines.length);
    const line = lines[at] ?? '';
    const replace = (pattern: RegExp, word: string): void => {
      const found = random.pick([...line.matchAll(pattern)]);
      if (found) lines[at] = line.slice(0, found.index) + word + line.slice(found.index + found[0].length);
    };
    random.pick([
      () => lines.splice(at, 1),
      () => lines.splice(random.below(lines.length), 0, line),
      () => lines.splice(at, 1, ` ${line}`),
      () => replace(/\w+/g, random.pick(words)),
      () => replace(/ /g, ` ${random.pick(words)} `),
      () => replace(/\w+/g, random.pick(original.match(/\w+/g) ?? [''])),
      () => replace(/\b\d+\b/g, String(random.pick(EDGES))),
    ])();
  }
  return lines.join('\n');
}

export const YAML_WORDS = [
  ...[
    'dependency:',
    'pragma:',
    'platform:',
    'name',
    'minor',
    'libc',
    'ne_filesystem',
    'none',
    'function_pointer_casts',
    'no_wasm_simd',
  ],
  ...['&a', '*a', '[', ']', '{', '}', '|', '>', '?', ':', '-', '---', '#', '"', '!!set', '!!binary', '<<:', '\t', '~'],
  ...['__proto__', 'constructor', '%YAML', '1e9', '-1', '\0', 'é'],
];
