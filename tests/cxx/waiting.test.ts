// The first C++ program waits while the library is built.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_LIMITS } from '#shared/limits';
import { compileProgram } from '#translator/compiler/compile-program';
import { ModuleStore } from '#translator/compiler/module-store';
import { buildToolchain } from '#translator/toolchain/build-toolchain';
import { LatePart } from '#translator/toolchain/late-part';
import { workerSetup } from '#translator/toolchain/toolchain';
import { Pool } from '#translator/workers/pool';
import { createRig, digest, eventually } from '../service/rig.ts';
import { archive, needs } from '../service/stand-in-compiler.ts';
import { c, toBitcode } from '../support/clang.ts';
import { requestFor, run } from '../support/programs.ts';

test('the wait does not count against the time limit, and holds up no C program', async () => {
  const real = await buildToolchain();
  const built = Promise.withResolvers<void>();
  const cxxLibrary = new LatePart(async (report) => {
    report('10%');
    await built.promise;
    return real.cxxLibrary.get();
  });
  const limits = { ...DEFAULT_LIMITS, buildSeconds: 1000 };
  const pool = new Pool(workerSetup(real, limits), 1);
  onTestFinished(() => pool.close(new Error('The test is over')));
  const workshop = {
    toolchain: { ...real, cxxLibrary },
    pool,
    limits,
    targets: ['wasm'],
    store: new ModuleStore('', undefined),
  } as const;
  const inCxx = await toBitcode(c('int main() { try { throw 3; } catch (int code) { return code; } }', 'main.cpp'));
  const inC = await toBitcode(c('int main() { return 4; }'));

  const [set, clear] = [vi.spyOn(globalThis, 'setTimeout'), vi.spyOn(globalThis, 'clearTimeout')];
  onTestFinished(() => void vi.restoreAllMocks());
  const deadlines = () =>
    set.mock.results.filter(
      ({ value }, index) =>
        (set.mock.calls[index]?.[1] ?? 0) > 500_000 && !clear.mock.calls.some(([timer]) => timer === value),
    );
  const onWait = vi.fn();
  const waiting = compileProgram(workshop, requestFor([inCxx], { libc: true, onWait }));
  expect(deadlines()).toHaveLength(1);
  await eventually(() => onWait.mock.lastCall).toEqual(['10%']);
  expect(deadlines()).toHaveLength(0);

  expect(await compileProgram(workshop, requestFor([inC], { libc: true }))).toMatchObject({ usesCxxLibrary: false });
  const stop = new AbortController();
  const stopped = compileProgram(
    workshop,
    requestFor([inCxx], { libc: true, signal: stop.signal, onWait: () => stop.abort(new Error('Enough')) }),
  );
  await expect(stopped).rejects.toThrow('Enough');

  built.resolve();
  const { programs, usesCxxLibrary } = await waiting;
  expect([usesCxxLibrary, onWait.mock.lastCall]).toEqual([true, [undefined]]);
  expect(programs && (await run('wasm', programs.wasm))).toMatchObject({ code: 3 });
});

test('a part that could not be built is tried again, and one that was is not', async () => {
  const load = vi.fn().mockRejectedValueOnce(new Error('No network')).mockResolvedValue('built');
  const part = new LatePart(load);
  await expect(part.get()).rejects.toThrow('No network');
  expect(await Promise.all([part.get(), part.get()])).toEqual(['built', 'built']);
  expect(load).toHaveBeenCalledTimes(2);
});

test('the record says what the build waits for, keeps its lease, and then lists the library', async () => {
  const rig = createRig({ NE_LEASE_SECONDS: '0.3' });
  const compile = rig.compiler.compile;
  rig.compiler.compile = async (request) => {
    request.onWait('Building the C++ library, once: 35%');
    const onAnalysed = (analysis) => request.onAnalysed({ ...analysis, usesCxxLibrary: true });
    return compile({ ...request, onAnalysed });
  };
  const upload = archive('hold', needs('name: libc, major: 1'));
  const record = async () => (await rig.request(`/build/${digest(upload)}`)).json();
  await rig.post('/upload', upload);
  await eventually(record).toMatchObject({ status: 'translating', waiting: 'Building the C++ library, once: 35%' });
  await sleep(700);
  rig.compiler.release();
  await eventually(record).toMatchObject({
    status: 'ready',
    attempts: 1,
    dependencies: [{ name: 'libc' }, { name: 'libstdcxx', version: '12.2.0' }],
  });
  expect(await record()).not.toHaveProperty('waiting');
});
