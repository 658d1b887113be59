import { unzipSync } from 'fflate';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { NeClient } from '#cli/client/client';
import { updateBuild } from '#shared/builds/build-store';
import { collectGarbage } from '#shared/builds/collect-garbage';
import { TargetOrder } from '#translator/compiler/target-order';
import { as, bytesOf, createRig, digest, eventually, problemOf } from './rig.ts';
import { archive, needs } from './stand-in-compiler.ts';

const app = archive('hello');
const hash = digest(app);
const textOf = async (reply) => (await bytesOf(await reply)).toString();
const statuses = ({ targets }) =>
  Object.fromEntries(Object.entries(targets).map(([name, { status }]) => [name, status]));
const compiled = (rig) => rig.compiler.requests.map(({ targets }) => targets.join());
const BROTLI = { headers: { 'accept-encoding': 'br' } };

function clientOf(rig) {
  vi.stubGlobal('fetch', (url, init) => rig.request(url.replace('http://127.0.0.1:8787', ''), init));
  onTestFinished(() => vi.unstubAllGlobals());
  return new NeClient();
}

describe('a main target', () => {
  const slow = archive('slow=wasm', { 'data.txt': 'data', ...needs('name: ne_filesystem, major: 1') });
  const path = `/artifact/${digest(slow)}`;

  it('is served, with its bundle and permissions, while another is still being built', async () => {
    const rig = createRig();
    await rig.post('/upload', slow);
    const [program, bundle] = await Promise.all(
      ['', '.zip'].map(async (end) => bytesOf(await rig.request(`${path}/arm64${end}`))),
    );
    const early = await rig.json(`/build/${digest(slow)}`);
    expect(early).toMatchObject({ formatVersion: 1, status: 'translating', permissions: ['ne_filesystem'] });
    expect(statuses(early)).toMatchObject({ arm64: 'ready', wasm: 'translating', riscv64: 'on_request' });
    expect((await rig.stored(digest(slow))).formatVersion).toBe(2);

    rig.compiler.release();
    const ready = await rig.build(slow);
    expect([ready.artifacts.arm64.sha256, ready.bundles.arm64.sha256]).toEqual([digest(program), digest(bundle)]);
    expect((await rig.request(`${path}/arm64`, BROTLI)).headers.get('content-encoding')).toBe('br');
    expect((await rig.stored(digest(slow))).formatVersion).toBe(1);
  });

  it.each([
    ['the same process', {}],
    ['another process', { events: undefined }],
  ])('is put first by a download that waits in %s', async (_, options) => {
    const putFirst = vi.spyOn(TargetOrder.prototype, 'putFirst');
    onTestFinished(() => putFirst.mockRestore());
    const rig = createRig({}, options);
    const held = archive('hold');
    await rig.post('/upload', held);
    const download = rig.request(`/artifact/${digest(held)}/aarch64`);
    await eventually(() => putFirst.mock.calls[0]).toEqual(['arm64']);
    rig.compiler.release();
    expect((await download).status).toBe(200);
  });

  it('costs a quick build no write, even while it is waited for', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const rig = createRig({}, { idle: true });
    const puts = vi.spyOn(rig.store, 'put');
    await rig.post('/upload', app);
    const download = rig.request(`/artifact/${hash}/arm64`);
    rig.start();
    expect((await download).status).toBe(200);
    const keys = puts.mock.calls.map(([key]) => key);
    const blobs = keys.filter((key) => key.startsWith('blobs/'));
    expect([keys.filter((key) => key.startsWith('builds/')).length, blobs.length]).toEqual([3, new Set(blobs).size]);
  });

  it('keeps its bytes through a crash and an upgrade, after which only the rest is built', async () => {
    const rig = createRig({}, { idle: true });
    await rig.post('/upload', slow);
    rig.start();
    const before = await Promise.all(
      ['arm64', 'x86-64', 'arm64.zip'].map((name) => textOf(rig.request(`${path}/${name}`))),
    );
    const lease = { id: 'gone', translator: '1:gone', expiresAt: 0 };
    await updateBuild(rig, digest(slow), (build) => ({ ...build, lease }));
    rig.compiler.toolchain = 'toolchain-2';
    await rig.queue.send({ kind: 'build', owner: 'local', hash: digest(slow) });
    await eventually(() => compiled(rig)).toEqual(['wasm,x86-64,arm64', 'wasm']);
    rig.compiler.release();

    const { targets, allInOneSize } = await rig.json(`/build/${digest(slow)}?wait=60`);
    expect([targets.arm64.toolchain, targets.wasm.toolchain]).toEqual(['toolchain-1', 'toolchain-2']);
    expect(allInOneSize).toBeGreaterThan(0);
    expect(
      await Promise.all(['arm64', 'x86-64', 'arm64.zip'].map((name) => textOf(rig.request(`${path}/${name}`)))),
    ).toEqual(before);
    const refreshed = await (await rig.post(`/build/${digest(slow)}/refresh?wait=60`)).json();
    expect(await textOf(rig.request(refreshed.artifacts.arm64.url))).toMatch(/^arm64 toolchain-2/);
  });

  it('outlives the failure of another, and the retry uses the same packages', async () => {
    const rig = createRig({ NE_MEMORY_CACHE_BYTES: '0' });
    const user = archive('user', needs('name: lib, major: 1'));
    const url = `/artifact/${digest(user)}`;
    await rig.publish('lib_1.0.0.ne', archive('library old'));
    rig.compiler.refuses.set('wasm', 'internal_error');
    expect(await problemOf(rig.upload(user))).toBe('422 build_failed');
    expect(await problemOf(rig.request(`${url}/wasm`))).toBe('422 build_failed');
    const served = await textOf(rig.request(`${url}/arm64`));

    await collectGarbage(rig.store, { graceSeconds: 0 });
    await rig.damage(`blobs/${digest(served)}`);
    expect(await textOf(rig.request(`${url}/arm64`))).toBe(served);

    rig.compiler.refuses.clear();
    await rig.publish('lib_1.1.0.ne', archive('library new'));
    expect((await rig.build(user)).dependencies).toMatchObject([{ version: '1.0.0' }]);
    expect(compiled(rig).at(-1)).toBe('wasm');
    expect(await textOf(rig.request(`${url}/wasm`))).toContain('library old');
    expect(await textOf(rig.request(`${url}/arm64`))).toBe(served);
  });

  it('is not served by a build that lacks a permission', async () => {
    const rig = createRig();
    await rig.publish('lib_1.0.0.ne', archive('library', needs('name: ne_filesystem, major: 1')));
    const user = archive('slow=wasm', needs('name: lib, major: 1'));
    await rig.post('/upload', user);
    expect(await problemOf(rig.request(`/artifact/${digest(user)}/arm64`))).toBe('422 build_failed');
  });

  it('is all that the client waits for, if it names one', async () => {
    const client = clientOf(createRig());
    const build = await client.upload(slow, { target: 'x86-64' });
    expect(build.status).toBe('translating');
    expect(Buffer.from(await client.downloadArtifact(build, 'x86-64')).toString()).toMatch(/^x86-64/);
  });
});

describe('a further target', () => {
  it('is built once for many requests, from the locked packages, and changes nothing else', async () => {
    const rig = createRig();
    const user = archive('user', needs('name: lib, major: 1'));
    await rig.publish('lib_1.0.0.ne', archive('library old'));
    const { targets, artifacts, bundles, ...before } = await rig.build(user);
    await rig.publish('lib_1.1.0.ne', archive('library new'));
    await rig.drained();
    rig.compiler.requests.length = 0;
    rig.compiler.toolchain = 'toolchain-2';

    const sends = vi.spyOn(rig.queue, 'send');
    const replies = await Promise.all(
      Array.from({ length: 20 }, () => textOf(rig.request(`/artifact/${digest(user)}/win64`))),
    );
    expect([...new Set(replies)]).toEqual([expect.stringMatching(/^windows-x86-64 toolchain-2 .*library old/s)]);
    await rig.drained();
    expect([compiled(rig), sends.mock.calls.length, await rig.keys('pending/')]).toEqual([['windows-x86-64'], 1, []]);
    expect(await rig.json(`/build/${digest(user)}`)).toMatchObject({
      ...before,
      artifacts: { ...artifacts, 'windows-x86-64': { sha256: digest(replies[0]) } },
      bundles,
      targets: { ...targets, 'windows-x86-64': { status: 'ready', toolchain: 'toolchain-2' } },
    });
  });

  it('has a bundle with its own files, and takes app.exe from that bundle alone', async () => {
    const rig = createRig();
    const files = { '_platform_specific/windows/a.txt': 'windows', '_platform_specific/all/a.txt': 'others' };
    const { hash } = await rig.build(archive('files', files));
    const unzip = async (name) => unzipSync(await bytesOf(await rig.request(`/artifact/${hash}/${name}.zip`)));
    const [windows, riscv] = await Promise.all([unzip('windows-x86-64'), unzip('riscv64')]);
    expect([Object.keys(windows), Object.keys(riscv)]).toEqual([
      ['a.txt', 'app.exe'],
      ['a.txt', 'app'],
    ]);
    expect([windows, riscv].map((zip) => Buffer.from(zip['a.txt']).toString())).toEqual(['windows', 'others']);

    const clashing = await rig.build(archive('name taken', { 'app.exe': 'data' }));
    expect(await rig.json(`/artifact/${clashing.hash}/windows`)).toMatchObject({
      diagnostics: [{ code: 'reserved_path' }],
    });
  });

  it('waits for its build, and is refused for a library or a failed build', async () => {
    const rig = createRig();
    const sources = ['hello', 'library', 'broken'].map((words) => archive(words));
    for (const source of sources) await rig.post('/upload', source);
    const [good, ...bad] = sources.map((source) => rig.request(`/artifact/${digest(source)}/riscv64`));
    expect(await textOf(good)).toMatch(/^riscv64/);
    expect(await Promise.all(bad.map(problemOf))).toEqual(['404 build_is_library', '422 build_failed']);
  });

  it('fails by itself, and is tried again only after a rest or an upload', async () => {
    const rig = createRig();
    await rig.build(app);
    rig.compiler.refuses.set('riscv64', 'toolchain_unavailable');
    const ask = () => rig.request(`/artifact/${hash}/riscv64`);
    expect([await problemOf(ask()), await problemOf(ask())]).toEqual(['422 build_failed', '422 build_failed']);
    expect(compiled(rig)).toHaveLength(2);
    expect(await rig.json(`/build/${hash}`)).toMatchObject({
      status: 'ready',
      diagnostics: [],
      targets: { riscv64: { status: 'failed' } },
    });

    const rested = (build) => ({
      ...build,
      targets: { riscv64: { ...build.targets.riscv64, finishedAt: new Date(0).toISOString() } },
    });
    await updateBuild(rig, hash, rested);
    await expect(clientOf(rig).waitForBuild(hash, { target: 'riscv64' })).rejects.toThrow('No riscv64 today.');
    expect(compiled(rig)).toHaveLength(3);
    rig.compiler.refuses.clear();
    await rig.upload(app);
    expect((await ask()).status).toBe(200);
  });

  it('that keeps killing translators fails, and leaves the build ready', async () => {
    const rig = createRig();
    const source = archive('slow=riscv64');
    await rig.build(source);
    const lease = { id: 'gone', translator: '1:gone', expiresAt: 0 };
    const crashed = { targets: { riscv64: { status: 'translating' } }, lease, interruptions: 8 };
    await updateBuild(rig, digest(source), (build) => ({ ...build, ...crashed }));
    await rig.queue.send({ kind: 'build', owner: 'local', hash: digest(source) });
    const { status, targets } = await rig.json(`/build/${digest(source)}?target=riscv64&wait=60`);
    expect([status, targets.riscv64.diagnostics[0].code]).toEqual(['ready', 'translator_crashed']);
  });

  it('is found by the sweep if its message is lost', async () => {
    const rig = createRig({ NE_RESEND_SECONDS: '0.05', NE_SWEEP_SECONDS: '0.05' });
    await rig.build(app);
    vi.spyOn(rig.queue, 'send').mockResolvedValueOnce();
    await rig.request(`/build/${hash}?target=riscv64`);
    await eventually(async () => (await rig.stored(hash)).targets.riscv64.status).toBe('ready');
  });

  it('can be asked for with no token only so often, which costs owners nothing', async () => {
    const rig = createRig({ NE_TOKENS: 'ann:1', NE_MAX_ANONYMOUS_BUILDS: '2', NE_MAX_PENDING_BUILDS: '1' });
    const hashes = [];
    for (let index = 0; index < 5; index++)
      hashes.push((await rig.build(archive(`slow=riscv64 ${index}`), as('1'))).hash);
    const ask = async (each, init) => (await rig.request(`/build/${each}?target=riscv64`, init)).status;
    const answers = await Promise.all(hashes.map((each) => ask(each)));
    expect(answers.toSorted()).toEqual([200, 200, 429, 429, 429]);
    await eventually(async () => (await rig.upload(app, as('1'))).status).toBe(200);
    expect(await ask(hashes[answers.indexOf(429)], as('1'))).toBe(200);
    rig.compiler.release();
    await rig.drained();
    expect(await ask(hashes[answers.lastIndexOf(429)])).toBe(200);
  });

  it('follows NE_FURTHER_TARGETS', async () => {
    const rig = createRig({ NE_FURTHER_TARGETS: 'always, Windows : never' });
    await rig.build(app);
    await rig.build(archive('library'));
    const record = await rig.json(`/build/${hash}`);
    expect(statuses(record)).toEqual({ wasm: 'ready', 'x86-64': 'ready', arm64: 'ready', riscv64: 'ready' });
    expect(await problemOf(rig.request(`/artifact/${hash}/windows`))).toBe('404 unknown_architecture');
    expect(await problemOf(rig.request(`/build/${hash}?target=mips`))).toBe('400 invalid_request');
    expect([compiled(rig).length, await rig.keys('pending/')]).toEqual([3, []]);
    for (const wrong of ['sometimes', 'wasm:never', 'riscv64']) {
      expect(() => createRig({ NE_FURTHER_TARGETS: wrong })).toThrow('NE_FURTHER_TARGETS must be');
    }
  });

  it('is compressed, kept by the collector, repaired alone, and taken down with its build', async () => {
    const rig = createRig({ NE_MEMORY_CACHE_BYTES: '0' });
    const build = await rig.build(archive('size=100000'));
    const url = `/artifact/${build.hash}/riscv64`;
    const program = await clientOf(rig).downloadArtifact(build, 'riscv64');
    expect((await rig.request(url, BROTLI)).headers.get('content-encoding')).toBe('br');
    await rig.drained();
    expect((await collectGarbage(rig.store, { graceSeconds: 0 })).removed).toEqual([]);

    await rig.damage(`blobs/${digest(program)}`);
    expect(digest(await bytesOf(await rig.request(url)))).toBe(digest(program));
    expect(compiled(rig).slice(1)).toEqual(['riscv64', 'riscv64']);

    await rig.request(`/build/${build.hash}`, { method: 'DELETE' });
    for (const path of [url, `/artifact/${build.hash}/windows`]) expect((await rig.request(path)).status).toBe(410);
    await collectGarbage(rig.store, { graceSeconds: 0 });
    expect(await rig.keys('blobs/')).toEqual([]);
  });
});
