// The ways in which an author may have compiled a program, and the comparison that the C families share.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from '../../fuzz/mutate.ts';
import { buildNative, toBitcode } from '../../support/clang.ts';
import { runAll, runCommand, translate } from '../../support/programs.ts';
import { compareLines, type Finding } from '../family.ts';

export const CANONICAL = 'x86_64-linux-gnu';
const MACHINES = [
  ...[CANONICAL, CANONICAL, CANONICAL, 'x86_64-apple-macos12', 'x86_64-pc-windows-msvc', 'x86_64-w64-mingw32'],
  ...['aarch64-linux-gnu', 'arm64-apple-macos13', 'aarch64-pc-windows-msvc', 'wasm64'],
];
const VERSIONS = [14, 16, 19, 22, 22];
const LEVELS = ['-O0', '-O0', '-O1', '-O2', '-O2', '-O3', '-Os', '-Oz'];

export interface Author {
  machine: string;
  /** The version of clang for the first module, and the version for the others. */
  clangs: [number, number];
  /** The `-O` flags to pick from, if not all. */
  levels?: string[];
}

/** Seeds take the machines in turn, so that a short hunt meets them all. */
export function pickAuthor(seed: number, random: Random): Author {
  const machine = MACHINES[seed % MACHINES.length] as string;
  const [first, other] = [random.pick(VERSIONS), random.pick(VERSIONS)];
  return { machine, clangs: [first, machine === CANONICAL && random.below(2) ? other : first] };
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Values come from `draw` as the program runs, and go into `digest`, which no type's layout affects. */
export const PRELUDE = `#include "${join(import.meta.dirname, '../../abi/print.h')}"
#include <stdarg.h>
uint64_t draw(void);
void mix(uint64_t);
void report(const char *);
`;

export const SUPPORT = `${PRELUDE}static uint64_t state, digest;
uint64_t draw(void) { state = state * 6364136223846793005u + 1442695040888963407u; return state ^ state >> 32; }
void mix(uint64_t value) { digest = (digest ^ value) * 0x9e3779b97f4a7c15u; digest ^= digest >> 29; }
void report(const char *name) { show(name, digest); digest = 0; }
`;

/** `cases` names functions, each of which gets a line of output. */
export function mainFor(cases: string[]): string {
  const calls = cases.map((name) => `  ${name}(); report("${name}");\n`);
  return `int32_t ne_core_main(int32_t argc, char *argv[]) {\n${calls.join('')}  return 0;\n}\n`;
}

/** Each module gets an `-O` level of its own. The native build is of the same sources, unoptimised. */
export async function compareSources(
  texts: string[],
  { machine, clangs, levels = LEVELS }: Author,
  random: Random,
  folder: string,
): Promise<Finding> {
  const sources = [...texts, SUPPORT].map((text, index) => {
    const flags = ['-w', `--target=${machine}`, random.pick(levels), '-ffp-contract=off'];
    const clang = clangs[index === 0 ? 0 : 1];
    const path = join(folder, `module${index}.c`);
    writeFileSync(path, `// clang-${clang} ${flags.join(' ')}\n${text}`);
    return { path, flags, tool: clang === 22 ? undefined : `clang-${clang}` };
  });
  const modules = await Promise.all(sources.map(({ path, flags, tool }) => toBitcode(path, flags, tool)));
  const paths = sources.map(({ path }) => path);
  const native = await runCommand([await buildNative(paths, ['-w', '-ffp-contract=off'])]);
  return compareLines(native, await runAll(await translate(modules), { timeoutSeconds: 20 }), folder);
}
