import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { c, toBitcode } from '../support/clang.ts';
import { commandFor, compileModules, onAllTargets, refusal, run, runAll, runCommand } from '../support/programs.ts';

const SOURCE = join(import.meta.dirname, 'crashes.c');
const HOST = process.arch === 'x64' ? 'x86-64' : 'arm64';
const lineOf = (mark: string) =>
  readFileSync(SOURCE, 'utf8')
    .split('\n')
    .findIndex((line) => line.endsWith(`/* ${mark} */`)) + 1;
const frame = (name: string, mark: string) => `    at ${name} \\(\\S*crashes\\.c:${lineOf(mark)}:\\d+\\)\n`;

let module: Awaited<ReturnType<typeof toBitcode>>;
let debug: Awaited<ReturnType<typeof compileModules>>;

beforeAll(async () => {
  module = await toBitcode(SOURCE, ['-g']);
  debug = await compileModules([module], { libc: true, debug: true });
});

test.each([
  ['null', 'followed a null pointer', 139],
  ['libc', 'followed a null pointer', 139],
  ['call', 'followed a null pointer', 139],
  ['wild', 'touched memory that it does not have', 139],
  ['trap', 'reached a trap', HOST === 'arm64' ? 133 : 132],
  ['abort', 'aborted', 134],
  ['assert', 'aborted', 134],
])('%s: the program says that it %s, and where', async (how, cause, code) => {
  const outcomes = await runAll(debug.programs, { args: [how] });
  const trace = new RegExp(`ne: the program ${cause}.*\n${frame('crash', how)}${frame('main', 'main')}(?!    at )`);
  expect(outcomes).toMatchObject(onAllTargets({ stderr: expect.stringMatching(trace) }));
  expect(outcomes[HOST].code).toBe(code);
  expect(outcomes.wasm.code).not.toBe(0);
});

test('a division by zero is reported where the CPU faults on it', async () => {
  for (const target of ['wasm', 'x86-64'] as const) {
    const { stderr } = await run(target, debug.programs[target], { args: ['divide'] });
    expect(stderr).toMatch(new RegExp(`divided by zero.*\n${frame('crash', 'divide')}`));
  }
});

test('an endless recursion is shown once', async () => {
  const trace = new RegExp(
    `${frame('forever', 'overflow')}    \\.\\.\\. repeated \\d+ times\n    at crash .*\n    at main `,
  );
  const outcomes = await runAll(debug.programs, { args: ['overflow'] });
  expect(outcomes).toMatchObject(onAllTargets({ stderr: expect.stringMatching(trace) }));
  expect(outcomes[HOST].stderr).toContain('overflowed its stack');
});

test('a program that does not crash says nothing', async () => {
  expect(await runAll(debug.programs, { args: ['fine'] })).toEqual(
    onAllTargets({ code: 0, stdout: '42\n', stderr: '' }),
  );
  expect(await runAll(debug.programs, { args: ['exit'] })).toEqual(onAllTargets({ code: 134, stdout: '', stderr: '' }));
});

test('gdb stops at a line, and prints locals', async () => {
  const commands = [`break crashes.c:${lineOf('null')}`, 'run fine', 'print answer', 'print node', 'backtrace'];
  const gdb = [
    'gdb',
    '-nx',
    '-batch',
    '-iex',
    'set debuginfod enabled off',
    ...commands.flatMap((each) => ['-ex', each]),
  ];
  const { stdout } = await runCommand([...gdb, ...commandFor(HOST, debug.programs[HOST])]);
  expect(stdout).toContain('$1 = 42\n$2 = {key = 41, next = 0x0}\n');
  expect(stdout).toMatch(new RegExp(`#1 .* main \\(argc=2.*crashes.c:${lineOf('main')}`));
});

test('neither the portable form nor an ordinary program has any of it', async () => {
  const ordinary = await compileModules([module], { libc: true });
  const tells = (bytes) => ['forever', '.debug_', 'a null pointer'].some((text) => Buffer.from(bytes).includes(text));
  expect(Object.values(debug.programs).map(tells)).toEqual([true, true, true]);
  expect([...debug.portable, ...ordinary.portable, ...Object.values(ordinary.programs)].filter(tells)).toEqual([]);
});

test('inlined functions are frames too, and without -g there are still names', async () => {
  const inlined = c(`static inline int inner(volatile int *p) {
    return *p;
  }
  int *volatile place;
  int outer(void);
  int ne_core_main(void) { return outer() + 1; }
  __attribute__((noinline)) int outer(void) { return inner(place); }`);
  for (const [flags, trace] of [
    [['-g'], /at inner \(\S*main.c:2:\d+\)\n {4}at outer \(\S*main.c:7:\d+\)\n {4}at ne_core_main \(/],
    [[], /\n {4}at outer\n {4}at ne_core_main\n/],
  ]) {
    const { programs } = await compileModules([await toBitcode(inlined, ['-O2', ...flags])], { debug: true });
    expect(await runAll(programs)).toMatchObject(onAllTargets({ stderr: expect.stringMatching(trace) }));
  }
});

test('a build’s errors say where they are in the source', async () => {
  const text = `namespace shop { int price(const char *); }
    int twice = 1;
    extern "C" int ne_core_main() {
      __asm__ volatile("int $0x80");
      return shop::price("tea");
    }`;
  const modules = [
    await toBitcode(c(text, 'shop.cpp'), ['-g']),
    await toBitcode(c('\n\nint twice = 2;', 'b.c'), ['-g']),
  ];
  const source = (place: string) => expect.stringMatching(new RegExp(`${place}$`));
  expect(await refusal(modules)).toMatchObject([
    { code: 'inline_assembly', file: 'shop.bc', source: source('shop.cpp:4:7') },
    { message: expect.stringContaining('`shop::price(char const*)`'), source: source('shop.cpp:5:14') },
    { code: 'duplicate_symbol', source: source('b.c:3') },
  ]);
});
