// What needs libc for Windows, which takes most of a minute to build, and what needs a console or Windows' own pipes.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, test } from 'vitest';
import { findLlvm } from '#translator/model/find-llvm';
import { build, PASSED } from '../runtime/fixtures.ts';
import { buildNative, c, toBitcode } from '../support/clang.ts';
import { commandFor, run, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { lua } from '../support/third-party.ts';
import { underWine } from '../support/wine.ts';
import { disassemble, expectSoundHeaders, librariesOf, recklessInstructions } from './inspect.ts';

const WINDOWS = 'windows-x86-64';
const pathOf = (name) => join(import.meta.dirname, 'programs', name);
const forWindows = async (modules, options = {}) =>
  (await translate(modules, { libc: true, targets: [WINDOWS], ...options }))[WINDOWS];

/** Wine looks the host's zone up in its registry. A change is a month, a weekday, which of those, and an hour. */
async function registerZone(name, minutesWest, ...changes) {
  const dates = Uint16Array.from(changes.flatMap((change) => [0, ...change, 0, 0, 0]));
  const rule = [Int32Array.of(minutesWest, 0, -60), dates]
    .map(({ buffer }) => Buffer.from(buffer).toString('hex'))
    .join('');
  const key = `HKLM\\Software\\Microsoft\\Windows NT\\CurrentVersion\\Time Zones\\${name}`;
  for (const [value, type, data] of [
    ['TZI', 'REG_BINARY', rule],
    ['Std', 'REG_SZ', name],
    ['Dlt', 'REG_SZ', name],
  ]) {
    const args = ['add', key, '/f', '/v', value, '/t', type, '/d', data];
    expect((await runCommand(underWine('C:/windows/system32/reg.exe'), { args })).code).toBe(0);
  }
}

describe('with libc', () => {
  let program: Uint8Array;
  let native: string;
  beforeAll(async () => {
    const source = pathOf('with-libc.c');
    program = await forWindows([await toBitcode(source, ['-O1'])], { permissions: ['ne_filesystem', 'ne_socket'] });
    native = await buildNative([source], ['-O1', '-w']);
    await registerZone('Paris', -60, [10, 0, 5, 3], [3, 0, 5, 2]);
    await registerZone('Adelaide', -570, [4, 0, 1, 3], [10, 0, 1, 2]);
  });

  test.each([
    ['locks', {}],
    ['modes', {}],
    ['names', {}],
    ['zone', { TZ: 'Europe/Paris' }],
    ['zone', { TZ: 'Australia/Adelaide' }],
  ])('%s %j: as on glibc', async (part, env) => {
    const expected = await runCommand([native], { args: [part], env });
    expect(expected).toMatchObject({ code: 0, stdout: expect.stringContaining('\n') });
    expect(await run(WINDOWS, program, { args: [part], env })).toEqual(expected);
  });

  test('the console is a terminal that speaks UTF-8', async () => {
    const command = [...commandFor(WINDOWS, program), 'console'].map((word) => `'${word}'`).join(' ');
    const child = spawn('script', ['--quiet', '--command', `stty raw -echo cols 80 rows 24; ${command}`, '/dev/null'], {
      timeout: 60_000,
    });
    let shown = '';
    child.stdout.setEncoding('utf8').on('data', (text) => {
      if (text.includes(':')) child.stdin.write('grüß\r');
      shown += text;
    });
    await once(child, 'close');
    expect(shown).toMatch(/t.*v.*å.*€.*:.*<1,1,0>/s);
  });

  test('only a program that uses sockets imports Winsock', async () => {
    expect(librariesOf(program)).toContain('ws2_32.dll');
    const plain = await forWindows([await toBitcode(c('#include <stdio.h>\nint main() { puts("hi"); }'))]);
    expect(librariesOf(plain)).toEqual(['kernel32.dll']);
  });
});

describe('by inspection', () => {
  test('Lua is fit for real Windows', async () => {
    const program = await forWindows(await lua.modules());
    expectSoundHeaders(program);
    expect(recklessInstructions(disassemble(program))).toEqual([]);
  });

  test("so is each of the compiler's helper routines", async () => {
    const numbers = ['int', 'unsigned', 'long', 'unsigned long', '__int128', 'unsigned __int128'];
    const types = [...numbers, '_Float16', 'float', 'double', '__float128'];
    const source = c(`${types.map((type, index) => `volatile ${type} v${index};`).join('')}
      int main() {
        ${types.flatMap((_, to) => types.map((_, from) => `v${to} = v${from};`)).join('')}
        ${types.map((_, i) => `v${i} = -v${i} * v${i} / v${i} + (v${i} < v${i}) - v${i} + (v${i} != v${i});`).join('')}
        ${numbers.map((_, i) => `v${i} %= v${i};`).join('')}
        return __builtin_powi(v8, v0) + __builtin_powif(v7, v0);
      }`);
    expect(recklessInstructions(disassemble(await forWindows([await toBitcode(source)])))).toEqual([]);
  });
});

describe("with Windows' own pipes", () => {
  let relayed: (program: Uint8Array, part: string) => string[];
  let streams: Uint8Array;
  beforeAll(async () => {
    const [folder, llvm] = [scratchFolder(), findLlvm()];
    const tool = (name, ...args) => execFileSync(llvm.tool(name), args, { cwd: folder, encoding: 'utf8' });
    tool('clang', '--target=x86_64-windows-msvc', '-O1', '-c', pathOf('relay.c'), '-o', 'relay.obj');
    writeFileSync(join(folder, 'k.def'), `LIBRARY kernel32\nEXPORTS\n${tool('llvm-nm', '-uj', 'relay.obj')}`);
    tool('llvm-dlltool', '-m', 'i386:x86-64', '-d', 'k.def', '-l', 'k.lib');
    tool('lld', '-flavor', 'link', '/subsystem:console', 'relay.obj', 'k.lib');
    relayed = (program, part) => [
      ...['env', `RELAYED=Z:${commandFor(WINDOWS, program).at(-1)} ${part}`],
      ...underWine(join(folder, 'relay.exe')),
    ];
    streams = (await build('standard-streams.c', { targets: [WINDOWS] }))[WINDOWS];
  });

  test('they carry more than they hold', async () => {
    const stdin = Array.from({ length: 100_000 }, (_, index) => index).join(' ');
    expect(await runCommand(relayed(streams, 'copy'), { stdin })).toEqual({ ...PASSED, stderr: stdin });
  });

  test('a program waits only as long as it asks to', async () => {
    const [command, ...args] = relayed(streams, 'converse');
    const child = spawn(command, args, { timeout: 60_000 });
    const heard = [];
    for await (const line of createInterface(child.stdout)) {
      heard.push(line);
      if (line !== 'ok') child.stdin.write({ first: 'early', second: 'middle', third: 'later' }[line]);
    }
    expect(heard).toEqual(['first', 'second', 'third', 'ok']);
  });

  test('a program ends when its reader has gone', async () => {
    const pipeline = ['bash', '-c', '"$@" | head -c 1 >/dev/null; exit $PIPESTATUS', 'bash'];
    expect((await runCommand([...pipeline, ...relayed(streams, 'flood')])).code).toBe(141);
  });

  test('a timer interrupts each kind of wait', async () => {
    const program = await forWindows([
      await toBitcode(join(import.meta.dirname, '../libc/programs/interrupts.c'), ['-O2']),
    ]);
    const [command, ...args] = relayed(program, 'waits');
    const printed = (await spawn(command, args, { timeout: 60_000 }).stdout.toArray()).join('');
    expect(printed).toMatch(/read\(0, &byte, 1\) = -1, Interrupted.*caught = 1/s);
  });
});
