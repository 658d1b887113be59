import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { beforeAll, describe, expect, test } from 'vitest';
import { c, toBitcode } from '../support/clang.ts';
import { commandFor, compileModules, onAllTargets, run, runAll, runCommand, translate } from '../support/programs.ts';
import { byTarget, forEachTarget, TARGETS } from '../support/targets.ts';
import { type Built, buildBoth, expectSameEachTime } from './compare.ts';

test.each(['locks.c', 'memory.c', 'flags.c'])('%s runs as on glibc', async (name) =>
  expectSameEachTime(await buildBoth(name), 1),
);

describe('the lives of threads', () => {
  let built: Built;
  beforeAll(async () => {
    built = await buildBoth('lives.c');
  });

  test('are as on glibc', () => expectSameEachTime(built, 1));

  test.each(['main-first', 'exit'])('the program ends as on glibc by %s', async (way) => {
    const expected = await runCommand([built.native], { args: [way] });
    expect(expected.stdout).toContain('goodbye');
    expect(await runAll(built.programs, { args: [way] })).toEqual(onAllTargets(expected));
  });

  /** Standard input stays open, and gets a byte only once the program has printed something. */
  async function converse([program, ...args], way) {
    const child = spawn(program, [...args, way], { timeout: 120_000, stdio: ['pipe', 'pipe', 'inherit'] });
    let stdout = '';
    child.stdin.on('error', () => {});
    child.stdout.once('data', () => child.stdin.write('A')).on('data', (text) => (stdout += text));
    const [code] = await once(child, 'close');
    return { code, stdout };
  }

  test.each(['leave-reader', 'answer', 'cancel-reader'])(
    'one that waits for input holds nobody up: %s',
    async (way) => {
      const expected = await converse([built.native], way);
      expect(expected).toEqual({ code: 4, stdout: expect.stringContaining('together(echo) = 6') });
      const outcomes = await forEachTarget((target) => converse(commandFor(target, built.programs[target]), way));
      expect(outcomes).toEqual(onAllTargets(expected));
    },
  );

  test('one that overflows its stack ends the program', async () => {
    for (const { code, stdout } of Object.values(await runAll(built.programs, { args: ['overflow'] }))) {
      expect({ failed: code !== 0, stdout }).toEqual({ failed: true, stdout: '' });
    }
  });

  test.each(TARGETS.filter((target) => target === 'wasm'))('a deadlock on %s says so', async (target) => {
    expect(await run(target, built.programs[target], { args: ['deadlock'] })).toMatchObject({
      code: 134,
      stderr: expect.stringContaining('deadlock: every thread is waiting'),
    });
  });
});

test('a module is translated once for programs with threads and without, and is right in both', async () => {
  const library = await toBitcode(
    c(
      `#include <stdio.h>
      #include <unistd.h>
      static _Atomic long total;
      static _Thread_local long own;
      void *count(void *none) {
        for (int round = 0; round < 100000; round++) total++, own++;
        return 0;
      }
      void report(void) { printf("%ld %ld %ld", total, own, sysconf(_SC_NPROCESSORS_ONLN)); }`,
      'library.c',
    ),
    ['-O2'],
  );
  async function build(body) {
    const main = c(`#include <pthread.h>\nvoid *count(void *), report(void);\nint main() { ${body} report(); }`);
    const { programs, cache } = await compileModules([await toBitcode(main), library], { libc: true });
    return { cache, outcomes: await runAll(programs) };
  }
  const printing = (counts) =>
    byTarget((target) => ({
      code: 0,
      stderr: '',
      stdout: `${counts} ${target === 'wasm' ? 1 : availableParallelism()}`,
    }));

  expect((await build('count(0);')).outcomes).toEqual(printing('100000 100000'));
  expect(
    await build('pthread_t other; pthread_create(&other, 0, count, 0); count(0); pthread_join(other, 0);'),
  ).toEqual({
    cache: { hits: 1, misses: 1 },
    outcomes: printing('200000 100000'),
  });
});

describe('a program has no threads', () => {
  const build = async (body) => {
    const text = `#include <pthread.h>
      #include <stdio.h>
      ${body.apart ? '__attribute__((noinline))' : ''} void *run(void *who) { return printf("%s works", (char *)who), NULL; }
      void unused(pthread_t *thread) { ${body.unused ?? ''} }
      int main() { pthread_t thread = 0; ${body.main ?? ''} if (thread) pthread_join(thread, 0); }`;
    return translate([await toBitcode(c(text), ['-O2'])], { libc: true });
  };

  test('if only dead code would start one', async () => {
    const main = 'run("main");';
    const [dead, plain] = [await build({ main, unused: 'pthread_create(thread, 0, run, 0);' }), await build({ main })];
    expect(byTarget((target) => dead[target].length < plain[target].length + 300)).toEqual(onAllTargets(true));
  });

  test.each([false, true])('on Wasm if it makes the same call when it cannot start one (apart: %s)', async (apart) => {
    const trying = (otherwise) =>
      build({ apart, main: `if (pthread_create(&thread, 0, run, "it")) thread = 0, ${otherwise};` });
    const others = ['run("main")', 'puts("alone"), run("it")'];
    const [same, ...different] = await Promise.all(['run("it")', ...others].map(trying));
    for (const programs of [same, ...different])
      expect(await runAll(programs)).toEqual(onAllTargets({ code: 0, stderr: '', stdout: 'it works' }));
    expect(same.wasm.length).toBeLessThan(different[0].wasm.length);
  });

  test('but has them if it only complains', async () => {
    const programs = await build({ main: 'if (pthread_create(&thread, 0, run, "another")) perror("no thread");' });
    expect(await runAll(programs)).toEqual(onAllTargets({ code: 0, stderr: '', stdout: 'another works' }));
  });
});
