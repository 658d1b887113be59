import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_LIMITS } from '#shared/limits';
import { c, toBitcode } from '#tests/support/clang';
import { onAllTargets, requestFor, runAll } from '#tests/support/programs';
import { startCompiler } from './start-compiler.ts';
import { TargetOrder } from './target-order.ts';

function mapCache(entries = new Map()) {
  return {
    entries,
    get: async (key, accept) => (entries.has(key) ? accept(entries.get(key)) : undefined),
    put: async (key, bytes) => void entries.set(key, bytes),
  };
}

async function compilerFor(options) {
  const started = await startCompiler({ workers: 1, ...options });
  onTestFinished(() => started.close());
  return started;
}

const text = (source, path = 'main.ll') => ({ path, bytes: Buffer.from(source) });
const returning = (code) => text(`define i32 @ne_core_main() { ret i32 ${code} }`);
const bytesOf = ({ portable, programs }) =>
  [...portable, ...Object.values(programs)].map((bytes) => Buffer.from(bytes));
const exitsWith = (code) => onAllTargets({ code, stdout: '', stderr: '' });

// The unprototyped call makes main.bc one of the modules that are lowered again with bindings.
const main = await toBitcode(c('int part(); int ne_core_main(int argc, char **argv) { return part(argc); }'));
const part = (code) => text(`define i64 @part(i64 %n) {\n %sum = add i64 %n, ${code}\n ret i64 %sum\n}`, 'part.ll');

const cache = mapCache();
const compiler = await startCompiler({ cache, workers: 2, requireSandbox: true });
afterAll(() => compiler.close());

describe('the module cache', () => {
  test('compiles only the module that changed', async () => {
    const compile = async (code) => compiler.compile(requestFor([main, part(code)]));
    expect((await compile(10)).cache).toEqual({ hits: 0, misses: 2 });
    expect((await compile(10)).cache).toEqual({ hits: 2, misses: 0 });
    const changed = await compile(20);
    expect(changed.cache).toEqual({ hits: 1, misses: 1 });
    expect(await runAll(changed.programs)).toEqual(exitsWith(21));
  });

  test('gives the same bytes whether it is empty, full or damaged, on any number of workers', async () => {
    const request = requestFor([main, part(30)], { owner: 'reproducer' });
    const first = await compiler.compile(request);
    const damaged = [...cache.entries].map(([key, bytes]) => [
      key,
      Buffer.from(bytes)
        .fill(0, bytes.length - 9, bytes.length - 8)
        .fill(1, 40, 41),
    ]);
    for (const [entries, hits] of [
      [new Map(cache.entries), 2],
      [new Map(damaged), 0],
    ]) {
      const again = await (await compilerFor({ cache: mapCache(entries) })).compile(request);
      expect(again.cache).toEqual({ hits, misses: 2 - hits });
      expect(bytesOf(again)).toEqual(bytesOf(first));
    }
  });

  test("is each owner's own, and a package's modules come from its publisher's", async () => {
    const library = { ...part(40), owner: 'publisher' };
    await compiler.compile(requestFor([library], { owner: 'publisher' }));
    const copy = await compiler.compile(requestFor([{ ...library, owner: 'user' }], { owner: 'user' }));
    expect(copy.cache).toEqual({ hits: 0, misses: 1 });
    expect((await compiler.compile(requestFor([main, library], { owner: 'another' }))).cache).toEqual({
      hits: 1,
      misses: 1,
    });
  });
});

describe('targets', () => {
  test('are handed over one by one, and one can be put first during the build', async () => {
    const [order, events] = [new TargetOrder(), []];
    const { programs } = await (await compilerFor()).compile(
      requestFor([main, part(50)], {
        order,
        onAnalysed: ({ isProgram }) => {
          events.push(isProgram);
          order.putFirst('arm64');
        },
        onProgram: (target, program) => events.push([target, program]),
      }),
    );
    expect(events).toEqual([true, ...['arm64', 'wasm', 'x86-64'].map((target) => [target, programs[target]])]);
  });

  test('that are asked for later cost only their own code', async () => {
    const compile = async (targets) => {
      const work = [];
      const onWork = ({ kind, target }) => work.push(target ?? kind);
      const { programs } = await compiler.compile(requestFor([main, part(51)], { owner: 'later', targets, onWork }));
      return { built: Object.keys(programs), work };
    };
    expect((await compile(['x86-64'])).built).toEqual(['x86-64']);
    expect(await compile(['arm64'])).toEqual({ built: ['arm64'], work: ['arm64', 'arm64'] });
    expect((await compile(['x86-64', 'arm64'])).work).toEqual([]);
  });

  test('do not fail together', async () => {
    const victim = await compilerFor();
    const outcomes = {};
    const request = requestFor([returning(4)], {
      onWork: ({ state }) => state === 'running' && ++started === 2 && process.kill(victim.workerPids()[0], 'SIGKILL'),
      onProgram: (target) => Object.assign(outcomes, { [target]: 'ready' }),
      onTargetFailure: (target, { code }) => Object.assign(outcomes, { [target]: code }),
    });
    let started = 0;
    await expect(victim.compile(request)).rejects.toMatchObject({ code: 'worker_crashed' });
    expect(outcomes).toEqual({ wasm: 'worker_crashed', 'x86-64': 'ready', arm64: 'ready' });
  });
});

test("another translator can do a build's work, and the bytes are the same", async () => {
  const request = requestFor([main, part(60)], { owner: 'helped' });
  const helped = await compilerFor({ cache });
  const [worker] = helped.workerPids();
  process.kill(worker, 'SIGSTOP');
  const onWork = async (work) => {
    const packed = work.pack();
    expect(await compiler.perform(packed.with(-1, packed.at(-1) ^ 1))).toBe(false);
    expect(await compiler.perform(packed)).toBe(true);
    expect(await work.collect()).toBe(true);
  };
  const onStage = (stage) => stage === 'link' && process.kill(worker, 'SIGCONT');
  const shared = await helped.compile({ ...request, onWork, onStage });
  expect(bytesOf(shared)).toEqual(bytesOf(await compiler.compile({ ...request, ...requestFor([main, part(60)]) })));
});

test('names and metadata in an upload never become flags or files of a tool', async () => {
  const source = `
    define i32 @"--version"() noinline { ret i32 1 }
    define i32 @"@arguments"() noinline { ret i32 2 }
    define i32 @"f@@VERSION"() noinline { ret i32 4 }
    !llvm.linker.options = !{!0}
    !llvm.dependent-libraries = !{!1}
    !0 = !{!"--entry", !"missing"}
    !1 = !{!"missing-library"}`;
  const caller = `
    declare i32 @"--version"()
    declare i32 @"@arguments"()
    declare i32 @"f@@VERSION"()
    define i32 @ne_core_main() {
      %a = call i32 @"--version"()
      %b = call i32 @"@arguments"()
      %c = call i32 @"f@@VERSION"()
      %ab = add i32 %a, %b
      %abc = add i32 %ab, %c
      ret i32 %abc
    }`;
  const { programs } = await compiler.compile(requestFor([text(source, '--help.ll'), text(caller, '@main.ll')]));
  expect(await runAll(programs)).toEqual(exitsWith(7));
});

describe('a worker', () => {
  /** Stops the one worker, so that it hangs on its next task, and returns its id. */
  const freeze = (victim) => {
    const [pid] = victim.workerPids();
    process.kill(pid, 'SIGSTOP');
    return pid;
  };

  test('that crashes fails that one build, with the file, and is replaced', async () => {
    const victim = await compilerFor();
    const pid = freeze(victim);
    const [doomed, waiting] = [1, 2].map((code) => victim.compile(requestFor([returning(code)])));
    await new Promise(setImmediate);
    process.kill(pid, 'SIGKILL');
    await expect(doomed).rejects.toMatchObject({ diagnostics: [{ code: 'worker_crashed', file: 'main.ll' }] });
    expect(await runAll((await waiting).programs)).toEqual(exitsWith(2));
    expect(victim.workerPids()).not.toContain(pid);
  });

  test('that hangs is ended at the time limit, and replaced', async () => {
    const victim = await compilerFor();
    const pid = freeze(victim);
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const hung = victim.compile(requestFor([returning(1)]));
    await new Promise(setImmediate);
    vi.advanceTimersByTime(DEFAULT_LIMITS.buildSeconds * 1000);
    vi.useRealTimers();
    await expect(hung).rejects.toMatchObject({
      code: 'build_timeout',
      message: expect.stringContaining('NE_MAX_BUILD_SECONDS'),
    });
    expect((await victim.compile(requestFor([returning(2)]))).programs).toBeDefined();
    expect(victim.workerPids()).not.toContain(pid);
  });

  test('is held to the limits on memory and output, each named', async () => {
    const small = await compilerFor({
      limits: { ...DEFAULT_LIMITS, workerMemoryBytes: 2 ** 29, outputBytes: 2 ** 20 },
    });
    const withData = (size) =>
      text(`@data = global {i8, [${size} x i8]} {i8 1, [${size} x i8] zeroinitializer}
      define ptr @ne_core_main() { ret ptr @data }`);
    await expect(small.compile(requestFor([withData(2 ** 21)]))).rejects.toMatchObject({ code: 'output_too_large' });
    // Each object fits, and the program does not.
    const more = text(`@more = global {i8, [700000 x i8]} {i8 1, [700000 x i8] zeroinitializer}, section "kept"`);
    const together = requestFor([withData(700_000), { ...more, path: 'more.ll' }]);
    await expect(small.compile(together)).rejects.toMatchObject({ code: 'output_too_large' });
    await expect(small.compile(requestFor([withData(2 ** 30)]))).rejects.toMatchObject({
      code: 'worker_out_of_memory',
      message: expect.stringContaining('NE_MAX_WORKER_MEMORY_BYTES'),
    });
    expect((await small.compile(requestFor([returning(1)]))).programs).toBeDefined();
  });

  test("that is busy with one owner's large job does not hold up another's small one", async () => {
    const shared = await compilerFor();
    const warm = shared.workerPids();
    const stop = new AbortController();
    const padded = text(`${'; padding\n'.repeat(10_000)}define i32 @ne_core_main() { ret i32 0 }`);
    const large = shared.compile(requestFor([padded], { owner: 'large', signal: stop.signal }));
    await new Promise(setImmediate);
    const [busy] = shared.workerPids().filter((pid) => !warm.includes(pid));
    process.kill(busy, 'SIGSTOP');
    expect((await shared.compile(requestFor([returning(3)], { owner: 'small' }))).programs).toBeDefined();
    stop.abort(new Error('no longer wanted'));
    await expect(large).rejects.toThrow('no longer wanted');
  });
});
