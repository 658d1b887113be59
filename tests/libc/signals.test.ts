import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildNative, toBitcode } from '../support/clang.ts';
import { commandFor, type Programs, translate } from '../support/programs.ts';
import { TARGETS, UNIX_TARGETS } from '../support/targets.ts';

const source = join(import.meta.dirname, 'programs/interrupts.c');
let programs: Programs;
let native: string;

beforeAll(async () => {
  programs = await translate([await toBitcode(source, ['-O2'])], { libc: true });
  native = await buildNative([source], ['-O2']);
});

/** Leaves standard input open, and calls `whenReady` at the first output. */
async function outcomeOf([command, ...args], way, whenReady = () => {}) {
  const child = spawn(command, [...args, way], { timeout: 60_000, killSignal: 'SIGKILL' });
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk)).once('data', () => whenReady(child));
  const [code, signal] = await once(child, 'close');
  return { code: code ?? 128 + constants.signals[signal], stdout };
}

describe.each(TARGETS)('on %s', (target) => {
  const run = (...args) => outcomeOf(commandFor(target, programs[target]), ...args);

  test('a timer interrupts each kind of wait, as it does natively', async () => {
    const expected = await outcomeOf([native], 'waits');
    expect(expected).toMatchObject({ code: 0, stdout: expect.stringContaining('pause() = -1, Interrupted') });
    expect(await run('waits')).toEqual(expected);
  });

  test('an alarm with no handler ends the program', async () => {
    expect((await run('unhandled')).code).toBe(128 + constants.signals.SIGALRM);
  });

  test('a program that ignores SIGPIPE gets EPIPE', async () => {
    expect((await run('broken-pipe', (child) => child.stdout.destroy())).code).toBe(constants.errno.EPIPE);
  });
});

describe.each(TARGETS.filter((target) => target !== 'wasm'))('only natively, on %s', (target) => {
  const run = (...args) => outcomeOf(commandFor(target, programs[target]), ...args);

  test('a timer interrupts a loop that makes no calls', async () => {
    expect((await run('loop')).code).toBe(0);
  });

  test.runIf(UNIX_TARGETS.includes(target))('a signal from outside reaches its handler', async () => {
    expect(await run('outside', (child) => child.kill('SIGTERM'))).toEqual({ code: 0, stdout: 'ready\n' });
  });
});
