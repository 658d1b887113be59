// Loops of the kinds that clang vectorises: maps, reductions and searches, over arrays of mixed types and strides.
import { Random } from '../../fuzz/mutate.ts';
import type { Family } from '../family.ts';
import { compareSources, mainFor, PRELUDE, pickAuthor, times } from './authors.ts';

const CASES = 40;
const LENGTH = 71;
const INTEGERS = [8, 8, 16, 16, 32, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]);

/** Sums and products are unsigned, and so cannot overflow. */
function expression(random: Random, leaf: () => string, depth: number): string {
  if (depth === 0) return random.below(5) ? leaf() : random.pick(['k', String(random.below(300))]);
  const [a, b] = times(2, () => expression(random, leaf, random.below(depth)));
  const [type, bits] = [random.pick(INTEGERS), random.pick([8, 16, 32])];
  const limit = 2 ** (random.pick([8, 16]) - 1);
  return `(${random.pick([
    `(uint32_t)${a} ${random.pick(['+', '-', '*'])} ${b}`,
    `(int32_t)((uint32_t)${a} ${random.pick(['+', '-', '*'])} ${b})`,
    `(uint64_t)${a} ${random.pick(['+', '*'])} ${b}`,
    `${a} ${random.pick(['&', '|', '^'])} ${b}`,
    `${a} >> ${random.pick([String(random.below(17)), '(k & 7)', `(${b} & 7)`])}`,
    `(uint32_t)${a} << ${random.pick([String(random.below(17)), '(k & 7)', `(${b} & 7)`])}`,
    `${a} ${random.pick(['/', '%'])} ${1 + random.below(300)}`,
    `${a} ${random.pick(['<', '>', '<=', '==', '!='])} ${b} ? ${random.pick([`${a} : ${b}`, `${b} : ${leaf()}`])}`,
    `${a} > ${b} ? (uint64_t)${a} - ${b} : ${random.pick(['0', `(uint64_t)${b} - ${a}`])}`,
    `(int32_t)${a} < ${random.pick([0, -limit])} ? ${random.pick([0, -limit])} : (int32_t)${a} > ${limit - 1} ? ${limit - 1} : (int32_t)${a}`,
    `((uint32_t)${a} + ${b} + 1) >> 1`,
    `(${type})${a}`,
    `__builtin_rotateleft${bits}(${a}, ${random.pick(['3', 'k', b as string])})`,
    `__builtin_${random.pick(['popcount', 'bswap16', 'bswap32', 'bitreverse8'])}(${a})`,
    `(int32_t)((${random.pick(['float', 'double'])})(${random.pick(['int16_t', 'uint16_t', 'int8_t'])})${a} * 0.37f)`,
    `(float)${a} ${random.pick(['<', '<=', '>='])} (float)${b}`,
  ])})`;
}

function loop(random: Random, name: string): string {
  const [out, first] = times(2, () => random.pick(INTEGERS));
  const second = random.below(2) ? first : random.pick(INTEGERS);
  const [reads, writes] = times(2, () => random.pick([1, 1, 1, 2, 3, 4])) as [number, number];
  const place = (stride: number, field: number): string => `${stride} * i + ${field}`;
  const leaf = (): string => `${random.pick(['a', 'b'])}[${place(reads, random.below(reads))}]`;
  const value = (): string => expression(random, leaf, 1 + random.below(3));
  const body = random.pick([
    ...times(3, () => times(writes, (field) => `out[${place(writes, field)}] = ${value()};`).join(' ')),
    `out[${LENGTH} - i] = ${value()};`,
    `result = (uint64_t)result ${random.pick(['+', '+', '^', '|', '&'])} ${value()};`,
    `result = (uint64_t)result + (uint64_t)${leaf()} * ${leaf()} + (uint64_t)${leaf()} * ${leaf()};`,
    `${out} item = ${value()}; if (item ${random.pick(['<', '>'])} result) result = item;`,
    `if ((uint8_t)${value()} ${random.pick(['== 7', '> 100'])}) result ${random.pick(['= 1', '= i', '^= 1'])};`,
  ]);
  const count = random.pick(['count', 'count', '4', '8', '16']);
  return `OPAQUE ${out} loop_${name}(${out} *restrict out, const ${first} *a, const ${second} *b, int count, int k) {
  ${out} result = k;
  for (int i = 0; i < ${count}; i++) { ${body} }
  return result;
}
static void ${name}(void) {
  static ${out} out[SIZE]; static ${first} a[SIZE]; static ${second} b[SIZE];
  fill(a, sizeof a), fill(b, sizeof b);
  mix(loop_${name}(out, a, b, ${LENGTH} * one, draw() % 200));
  add_up(out, sizeof out);
}
`;
}

const ARRAYS = `enum { SIZE = ${4 * LENGTH} };
OPAQUE static void fill(void *to, int size) {
  for (int i = 0; i < size; i++) ((uint8_t *)to)[i] = draw() % 4 ? draw() : draw() % 2 * 255;
}
OPAQUE static void add_up(void *from, int size) { for (int i = 0; i < size; i++) mix(((uint8_t *)from)[i]); }
`;

export const family: Family = {
  check(seed, folder) {
    const random = new Random(`loops ${seed}`);
    const names = times(CASES, (index) => `case${index}`);
    const text = PRELUDE + ARRAYS + names.map((name) => loop(random, name)).join('') + mainFor(names);
    return compareSources([text], { ...pickAuthor(seed, random), levels: ['-O2', '-O3'] }, random, folder);
  },
};
