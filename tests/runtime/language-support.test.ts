import { afterAll, describe, expect, test } from 'vitest';
import { buildNative } from '../support/clang.ts';
import { closeCompiler, onAllTargets, runAll, runCommand } from '../support/programs.ts';
import { build, lines, PASSED, programPath } from './fixtures.ts';

afterAll(closeCompiler);

const LIFETIMES = { ...PASSED, stdout: lines('+global', '+local', 'ok', '-local', '-global') };

const aborted = (cause: string) => ({ code: 134, stdout: '+global\n', stderr: `ne: ${cause}\n` });

describe.each(['x86_64-linux-gnu', 'x86_64-windows-msvc', 'x86_64-windows-gnu'])('C++ compiled for %s', (target) => {
  const flags = [`--target=${target}`, '-std=c++17'];

  test('has every new and delete, static guards and destructors', async () => {
    const programs = await build('operators.cpp', {}, flags);
    expect(await runAll(programs)).toEqual(onAllTargets(LIFETIMES));
    expect(await runAll(programs, { args: ['exhaust'] })).toEqual(
      onAllTargets(aborted('operator new ran out of memory')),
    );
    expect(await runAll(programs, { args: ['pure'] })).toEqual({
      ...onAllTargets(aborted('a pure virtual function was called')),
      // One stand-in cannot have every virtual function's signature.
      wasm: { code: 1, stdout: '+global\n', stderr: expect.stringContaining('signature mismatch') },
    });
  });

  test('has dynamic_cast', async () => {
    expect(await runAll(await build('dynamic-cast.cpp', {}, flags))).toEqual(onAllTargets(PASSED));
  });
});

test("a program's own operator new and delete serve the other forms", async () => {
  expect(await runAll(await build('operators.cpp', {}, ['-DREPLACE']))).toEqual(onAllTargets(LIFETIMES));
});

test('complex arithmetic and powi round as in a native build', async () => {
  const native = await runCommand([await buildNative([programPath('complex.c')], ['-O1', '-DNATIVE'])]);
  expect(native.stdout).toMatch(/^(\d+\n){4}$/);
  expect(await runAll(await build('complex.c'))).toEqual(onAllTargets(native));
});

test('large and misaligned atomics work', async () => {
  expect(await runAll(await build('atomics.c'))).toEqual(onAllTargets(PASSED));
});

test('longjmp restores what setjmp saved', async () => {
  expect(await runAll(await build('jumps.c'))).toEqual(onAllTargets(PASSED));
});

test("a program's definitions replace the runtime's", async () => {
  const stderr = 'file:2: error 0x1: the rest of its file is still there\n';
  expect(await runAll(await build('overrides.c'))).toEqual(onAllTargets({ ...PASSED, stderr }));
});
