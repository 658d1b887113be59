import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { closeCompiler, onAllTargets, type Programs, runAll, runCommand, translate } from '../support/programs.ts';
import { lua } from '../support/third-party.ts';

let programs: Programs;
let native: string;

beforeAll(async () => {
  const modules = await lua.modules();
  [programs, native] = await Promise.all([translate(modules, { libc: true, filesystem: true }), lua.native()]);
});
afterAll(closeCompiler);

async function expectSameAsNative(script, stdin = '') {
  const options = { args: [join(import.meta.dirname, 'lua', script), 'an argument'], stdin, env: { TZ: 'UTC0' } };
  const expected = await runCommand([native], options);
  expect(await runAll(programs, options)).toEqual(onAllTargets(expected));
  return expected;
}

test('Lua runs pcall, coroutines and string.format', async () => {
  const { code, stdout } = await expectSameAsNative('language.lua');
  expect(stdout).toMatch(/333833500\n.*collected\n42\n$/s);
  expect(code).toBe(3);
});

test('Lua reads and writes files', async () => {
  const { code, stdout } = await expectSameAsNative('files.lua', 'a line\n0x10\n');
  expect(stdout).toMatch(/^2000\t2501250.0\n.*a line\t16\tan argument\n$/s);
  expect(code).toBe(0);
});
