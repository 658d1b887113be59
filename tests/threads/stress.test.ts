// Races show only now and then, so each program runs many times.
import { expect, test } from 'vitest';
import { buildBothWays } from '../cxx/compare.ts';
import { toBitcode } from '../support/clang.ts';
import { buildBoth, expectSameEachTime, programPath } from './compare.ts';

const TIMES = Number(process.env.NE_TEST_TIMES ?? 10);

test.each([
  ['locks.c', '-O2'],
  ['memory.c', '-O2'],
  ['lives.c', '-O2'],
  ['flags.c', '-O0'],
  ['memory.c', '-O0'],
  ['lives.c', '-O0'],
])('%s at %s', async (name, level) => expectSameEachTime(await buildBoth(name, level), TIMES));

test('flags.c with --debug', async () => expectSameEachTime(await buildBoth('flags.c', '-O0', true), 1));

test('the C++ library', async () => {
  const run = await buildBothWays([
    await toBitcode(programPath('library.cpp'), ['-O1', '-std=c++20']),
    await toBitcode(programPath('through_c.c'), ['-O1']),
  ]);
  for (let time = 0; time < TIMES; time++) {
    expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining("destroyed main's local") });
  }
});

test('a thread that exits runs destructors in a program that never throws', async () => {
  const text = `#include <pthread.h>
    #include <stdio.h>
    struct Noisy { ~Noisy() { puts("destroyed"); } };
    int main() {
      pthread_t thread;
      pthread_create(&thread, 0, [](void *) -> void * { Noisy noisy; pthread_exit(0); }, 0);
      return pthread_join(thread, 0);
    }`;
  const run = await buildBothWays([await toBitcode({ name: 'main.cpp', text }, ['-O2'])]);
  expect(await run()).toMatchObject({ code: 0, stdout: 'destroyed\n' });
});
