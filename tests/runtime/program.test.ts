import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Target } from '#shared/targets';
import { c, toBitcode } from '../support/clang.ts';
import { commandFor, onAllTargets, type Programs, runAll, runCommand, translate } from '../support/programs.ts';
import { TARGETS } from '../support/targets.ts';
import { build, emptyFolder, HASH, lines, PASSED } from './fixtures.ts';

test('hello world is under 16 KB, and creates no folder', async () => {
  const source = c(`#include "ne_core/ne_core.h"
    int32_t ne_core_main(int32_t argc, char *argv[]) { ne_core_hello_world(NULL); return 0; }`);
  const programs = await translate([await toBitcode(source)]);
  const home = emptyFolder();
  expect(await runAll(programs, { env: { HOME: home, TMPDIR: home } })).toEqual(
    onAllTargets({ ...PASSED, stdout: 'Hello world!\n' }),
  );
  expect(readdirSync(home)).toEqual([]);
  for (const target of TARGETS)
    expect(programs[target].length).toBeLessThan(target === 'windows-x86-64' ? 24_000 : 16_000);
});

describe("a program's life", () => {
  let programs: Programs;
  beforeAll(async () => {
    programs = await build('life.c');
  });

  const start = ['constructor at 200', 'constructor at 300', 'constructor 1', 'constructor 2', 'main'];
  const frames = ['frame 1', 'frame 2', 'frame 3'];
  const callbacks = ['exit callback 2', 'exit callback added during exit', 'exit callback 1'];
  const end = [...callbacks, 'thread_local destructor', 'atexit', 'destructor 2', 'destructor 1', 'destructor at 200'];

  test.each([
    ['return', 3, [...frames, ...end]],
    ['exit-in-frame', 5, ['frame 1', ...end]],
    ['exit-in-exit', 7, [...frames, ...end]],
    ['abort', 134, []],
    ['immediately', 254, []],
  ])('ends by %s with code %i', async (ending, code, rest) => {
    expect(await runAll(programs, { args: [ending] })).toEqual(
      onAllTargets({ code, stdout: lines(...start, ...rest), stderr: '' }),
    );
  });
});

test.each([
  [false, 'denied denied'],
  [true, 'granted granted'],
])('identity, clocks, logging and permissions, with filesystem: %s', async (filesystem, states) => {
  const programs = await build('core.c', { filesystem });
  expect(await runAll(programs, { args: ['', 'två ord'], env: { GREETING: 'a=b' } })).toEqual(
    onAllTargets({
      code: 0,
      stdout: lines(
        HASH,
        'ok',
        `query filesystem ${states}`,
        'request other invalid invalid',
        `request filesystem ${states}`,
      ),
      stderr: lines('main.c:12: error 0x625f2ae2c625f5dc: it broke', '?:-1: error 0x0'),
    }),
  );
});

describe('the standard streams', () => {
  let programs: Programs;
  beforeAll(async () => {
    programs = await build('standard-streams.c');
  });

  function start(target: Target, mode: string) {
    const [command = '', ...args] = commandFor(target, programs[target]);
    return spawn(command, [...args, mode], { timeout: 60_000 });
  }

  test('carry more than a pipe holds', async () => {
    const stdin = Array.from({ length: 100_000 }, (_, index) => index).join(' ');
    expect(await runAll(programs, { args: ['copy'], stdin })).toEqual(onAllTargets({ ...PASSED, stderr: stdin }));
  });

  test.each(TARGETS)('wait only as long as they are asked to on %s', async (target) => {
    const child = start(target, 'converse');
    const replies: Record<string, string[]> = { first: ['early'], second: ['middle'], third: ['la', 'ter'] };
    const heard = [];
    for await (const line of createInterface(child.stdout)) {
      heard.push(line);
      for (const reply of replies[line] ?? []) {
        await new Promise((resolve) => setTimeout(resolve, 20));
        child.stdin.write(reply);
      }
    }
    expect(heard).toEqual(['first', 'second', 'third', 'ok']);
  });

  test.each(TARGETS)('end the program when its reader has gone on %s', async (target) => {
    const pipeline = ['bash', '-c', '"$@" | head -c 1 >/dev/null; exit $PIPESTATUS', 'bash'];
    const { code } = await runCommand([...pipeline, ...commandFor(target, programs[target]), 'flood']);
    expect(code).toBe(141);
  });
});
