// Each folder here holds a data folder as a release wrote it, and what that release served from it. Never rewrite one.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sha256 } from '#shared/digest';
import { forEachTarget } from '#shared/targets';
import { pack } from '../support/pack.ts';
import { onAllTargets, run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { startService, type TestService } from '../support/service.ts';

describe('a data folder of format version 1', () => {
  const fixture = join(import.meta.dirname, 'version-1');
  const { builds, replies, downloads } = JSON.parse(readFileSync(join(fixture, 'served.json'), 'utf8'));
  const as = (owner) => ({ method: 'POST', headers: { authorization: `Bearer ${owner}-owners-secret` } });
  let service: TestService;

  beforeAll(async () => {
    const copy = scratchFolder();
    cpSync(join(fixture, 'data'), copy, { recursive: true });
    service = await startService({
      NE_DATA_DIR: copy,
      NE_TOKENS: 'first:first-owners-secret,second:second-owners-secret',
    });
  });
  afterAll(() => service?.close());

  const json = async (path, init) => (await service.fetch(path, init)).json();
  const exitCodes = (build) =>
    forEachTarget(async (target) => (await run(target, await service.download(`/artifact/${build}/${target}`))).code);

  test('gives every field of its builds and packages', async () => {
    for (const [path, reply] of Object.entries(replies)) expect(await json(path), path).toMatchObject(reply);
  });

  test('has its packages found by a search, and indexed', async () => {
    expect((await json('/package?q=ANSW')).packages).toEqual(['answer']);
    await expect
      .poll(async () => (await json('/package?q=app')).results, { timeout: 60_000 })
      .toMatchObject([{ kind: 'program' }]);
  });

  test('serves the same bytes', async () => {
    for (const [path, digest] of Object.entries(downloads)) {
      expect(await sha256(await service.download(path)), path).toBe(digest);
    }
    expect(await exitCodes('app@1')).toEqual(onAllTargets(41));
  });

  test('gives an old build a further target, from the packages that it locked, and serves the rest as before', async () => {
    const { hash } = Object.values(replies).find(
      ({ kind, dependencies }) => kind === 'program' && dependencies.length > 0,
    );
    const record = await json(`/build/${hash}?target=riscv64&wait=160`);
    expect(record).toMatchObject({ ...replies[`/build/${hash}`], targets: { riscv64: { status: 'ready' } } });
    const { code } = await run('riscv64', await service.download(record.artifacts.riscv64.url));
    expect(await exitCodes(hash)).toEqual(onAllTargets(code));
  });

  test('has its queued job built, with the packages that it holds', async () => {
    const record = await json(`/build/${builds.queued}?wait=120`);
    expect(record).toMatchObject({ status: 'ready', dependencies: [{ name: 'answer', version: '1.1.0' }] });
    expect(await exitCodes(builds.queued)).toEqual(onAllTargets(42));
  });

  test('refreshes a build with the newer toolchain', async () => {
    const record = await json(`/build/${builds.plain}/refresh?wait=120`, as('first'));
    expect(record.toolchain).not.toBe(replies[`/build/${builds.plain}`].toolchain);
    expect(await exitCodes(record.hash)).toEqual(onAllTargets(7));
  });

  test('keeps its owners, and relinks its apps when a library is published', async () => {
    const older = await service.download('/package/answer/1.0.0');
    expect((await service.publish('answer_1.2.0.ne', older, as('second'))).status).toBe(403);
    expect((await service.publish('answer_1.2.0.ne', older, as('first'))).status).toBe(200);
    await vi.waitFor(async () => expect(await exitCodes('app@1')).toEqual(onAllTargets(40)), {
      timeout: 120_000,
      interval: 500,
    });
  });

  test('keeps its apps from a library that changes a signature', async () => {
    const changed = pack([], { 'answer.ll': 'define i32 @answer(ptr %p) { %r = load i32, ptr %p\nret i32 %r }' });
    const { build } = (await json('/package/app')).versions[0];
    const finding = [{ code: 'incompatible_change', symbol: 'answer' }];
    expect((await (await service.publish('answer_1.3.0.ne', changed, as('first'))).json()).warnings).toMatchObject(
      finding,
    );
    await expect
      .poll(async () => (await json('/package/app')).versions[0], { timeout: 120_000 })
      .toMatchObject({ build, relinkFailure: { diagnostics: finding } });
  });
});

test('a data folder of format version 2 gives every field, and serves the same bytes', async () => {
  const fixture = join(import.meta.dirname, 'version-2');
  const { replies, downloads } = JSON.parse(readFileSync(join(fixture, 'served.json'), 'utf8'));
  const copy = scratchFolder();
  cpSync(join(fixture, 'data'), copy, { recursive: true });
  const service = await startService({ NE_DATA_DIR: copy, NE_RUN_TRANSLATOR: 'false' });
  onTestFinished(() => service.close());
  for (const [path, reply] of Object.entries(replies))
    expect(await (await service.fetch(path)).json(), path).toMatchObject(reply);
  for (const [path, digest] of Object.entries(downloads))
    expect(await sha256(await service.download(path)), path).toBe(digest);
  expect((await run('riscv64', await service.download('/artifact/seven@1/riscv64'))).code).toBe(7);
});
