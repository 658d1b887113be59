import { gzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { createTar } from 'nanotar';
import { describe, expect, it, vi } from 'vitest';
import { collectGarbage } from '#shared/builds/collect-garbage';
import { encodeJson } from '#shared/builds/json-record';
import { outage } from '#shared/errors/outage';
import { catchUpIndex } from '#shared/packages/catch-up-index';
import { indexPackages, loadPackage } from '#shared/packages/package-store';
import { shardKeyOf } from '#shared/packages/search-index';
import { as, bytesOf, createRig, digest, eventually, problemOf } from './rig.ts';
import { about, archive, needs } from './stand-in-compiler.ts';

const library = (description, files = {}) =>
  archive('library', { ...about(`description: "${description}"`), ...files });
const found = async (rig, words) => (await rig.json(`/package?q=${encodeURIComponent(words)}`)).packages;
const readme = async (rig, release) => (await rig.request(`/package/${release}/readme`)).text();
const tarball = (files) =>
  gzipSync(createTar(Object.entries(files).map(([name, data]) => ({ name: `package/${name}`, data }))));

/** Another service, on a copy of the store as one that knew nothing of descriptions would have left it. */
async function upgradedFrom(old) {
  await old.drained();
  const rig = createRig({}, { idle: true });
  for (const key of await old.keys('')) {
    if (/^(search|readmes)\//.test(key)) continue;
    const record = key.startsWith('packages/') && (await loadPackage(old.store, key.slice('packages/'.length)));
    for (const version of record ? record.versions : []) version.about = undefined;
    await rig.store.put(key, record ? encodeJson(record) : await (await old.store.get(key)).bytes());
  }
  return rig;
}

describe('what a package says of itself', () => {
  it('comes from its manifest and README, for each version', async () => {
    const rig = createRig();
    const fields = { description: 'Reads PNG', license: 'MIT', homepage: 'https://example.com/png' };
    const files = {
      ...about(JSON.stringify(fields).slice(1, -1)),
      'ReadMe.md': Buffer.from('\ufeff# é\r\n', 'utf16le'),
    };
    await rig.publish('png_1.0.0.ne', archive('library'));
    expect(await (await rig.publish('png_1.1.0.ne', archive('library', files))).json()).toMatchObject(fields);
    const record = await rig.json('/package/png');
    expect(record).toMatchObject({ ...fields, versions: [{ ...fields, readme: { format: 'markdown' } }, {}] });
    expect(record.versions[1].description).toBeUndefined();
    expect(await (await rig.request(record.versions[0].readme.url)).text()).toBe('# é\n');
    expect(await problemOf(rig.request('/package/png/1.0.0/readme'))).toBe('404 readme_not_found');
  });

  it('comes from a tarball’s package.json and README, which leave its .ne as it is', async () => {
    const rig = createRig();
    const ne = archive('library', about('description: inner, homepage: "https://example.com"'));
    const json = { name: '@a/png', version: '1.0.0', description: 'outer', license: { type: 'ISC' }, homepage: 7 };
    const packed = tarball({ 'package.json': JSON.stringify(json), 'png.ne': ne, README: 'plain' });
    const expected = { description: 'outer', license: 'ISC', homepage: 'https://example.com', sha256: digest(ne) };
    expect(await (await rig.publish('png.tgz', packed)).json()).toMatchObject({
      ...expected,
      readme: { format: 'text' },
    });

    const upgraded = await upgradedFrom(rig);
    expect(await (await upgraded.publish('png.tgz', packed)).json()).toMatchObject(expected);
    expect(await readme(upgraded, 'png/1.0.0')).toBe('plain');
  });

  it('cuts a long README at a line, and reports a mistake in the pragma', async () => {
    const rig = createRig();
    const files = { ...about('homepage: nowhere'), 'README.md': 'éé\n'.repeat(200_000) };
    const { warnings } = await (await rig.publish('long_1.0.0.ne', archive('library', files))).json();
    expect(warnings).toMatchObject([{ code: 'invalid_about', file: 'manifest.yaml' }]);
    const text = await readme(rig, 'long/1.0.0');
    expect(Buffer.byteLength(text)).toBeLessThan(257 * 1024);
    expect(text.slice(-60)).toMatch(/\néé\n\n\(The rest/);
  });

  it('warns of text whose code page can only be guessed', async () => {
    const manifest = Buffer.from(about('description: Café')['manifest.yaml'], 'latin1');
    const files = { 'manifest.yaml': manifest, README: Buffer.from('é\n', 'latin1') };
    const reply = await (await createRig().publish('old_1.0.0.ne', archive('library', files))).json();
    const warnings = Object.keys(files).map((file) => ({ code: 'guessed_encoding', file }));
    expect(reply).toMatchObject({ description: 'Café', warnings });
  });

  it('keeps its README out of an app’s bundle, and from the collector until it is taken down', async () => {
    const rig = createRig();
    const bytes = library('A library', { 'README.md': 'theirs' });
    await rig.publish('lib_1.0.0.ne', bytes);
    const app = await rig.build(archive('app', { ...needs('name: lib, major: 1'), 'README.md': 'mine' }));
    expect(app.diagnostics).toEqual([]);
    const bundle = unzipSync(await bytesOf(await rig.request(app.bundles.wasm.url)));
    expect(Object.keys(bundle).filter((path) => path.includes('README'))).toEqual(['README.md']);

    await collectGarbage(rig.store, { graceSeconds: 0 });
    expect(await readme(rig, 'lib/1.0.0')).toBe('theirs');
    await rig.request(`/build/${digest(bytes)}`, { method: 'DELETE' });
    expect(JSON.stringify(await rig.json('/package/lib'))).not.toMatch(/A library|readme/);
    expect(await problemOf(rig.request('/package/lib/1.0.0/readme'))).toBe('410 build_taken_down');
    await collectGarbage(rig.store, { graceSeconds: 0 });
    expect(await rig.keys('readmes/')).toEqual([]);
  });
});

describe('search', () => {
  it('needs every word, ignores case and accents, and puts names first', async () => {
    const rig = createRig();
    const all = {
      archiver: 'Packs ZIP files (c++)',
      unzip: 'Größe café',
      zipper: 'Fastens',
      zip: 'Packs',
      constructor: 'x',
    };
    for (const [name, description] of Object.entries(all)) await rig.publish(`${name}_1.0.0.ne`, library(description));
    expect(await found(rig, 'ZiP')).toEqual(['zip', 'zipper', 'unzip', 'archiver']);
    expect(await found(rig, '  packs   zip ')).toEqual(['zip', 'archiver']);
    expect(await found(rig, 'CAFE grösse')).toEqual(['unzip']);
    expect([await found(rig, '(c++)'), await found(rig, '.*')]).toEqual([['archiver'], []]);
    expect(await found(rig, '')).toEqual(Object.keys(all).sort());
    expect(await rig.json('/package?q=fast')).toEqual({
      packages: ['zipper'],
      total: 1,
      results: [{ name: 'zipper', version: '1.0.0', kind: 'library', description: 'Fastens' }],
    });
    expect(await rig.json('/package')).toEqual({ packages: Object.keys(all).sort() });
  });

  it('follows yanks and take-downs, even through an outage, and leaves out what failed', async () => {
    const rig = createRig();
    const versions = [library('first'), library('second')];
    for (const [minor, bytes] of versions.entries()) await rig.publish(`lib_1.${minor}.0.ne`, bytes);
    await rig.publish('lib-broken_1.0.0.ne', archive('broken'));
    const descriptions = async () => (await rig.json('/package?q=lib')).results.map(({ description }) => description);
    expect(await descriptions()).toEqual(['second']);
    await rig.post('/package/lib/1.1.0/yank');
    expect(await descriptions()).toEqual(['first']);
    await rig.drained();

    const put = rig.store.put.bind(rig.store);
    const failing = vi
      .spyOn(rig.store, 'put')
      .mockImplementation((key, ...rest) =>
        key.startsWith('search/') ? Promise.reject(outage('store', new Error('down'))) : put(key, ...rest),
      );
    const takeDown = () => rig.request(`/build/${digest(versions[0])}`, { method: 'DELETE' });
    expect((await takeDown()).status).toBe(503);
    failing.mockRestore();
    await takeDown();
    expect(await descriptions()).toEqual([]);
    await rig.request('/package/lib/1.1.0/yank', { method: 'DELETE' });
    expect(await descriptions()).toEqual(['second']);
  });

  it('loses none of many publishers whose names share a shard', async () => {
    const rig = createRig();
    const names = Array.from({ length: 300 }, (_, at) => `p${at}`).filter((name) => shardKeyOf(name) === 'search/0');
    expect(names.length).toBeGreaterThan(10);
    await Promise.all(names.map((name) => rig.publish(`${name}_1.0.0.ne`, library(`racing ${name}`))));
    expect(await found(rig, 'racing')).toEqual(names.sort());
  });

  it('is not left stale by a slow writer', async () => {
    const rig = createRig();
    await rig.publish('lib_1.0.0.ne', library('words'));
    await rig.drained();
    const record = await loadPackage(rig.store, 'lib');
    await rig.store.put('packages/lib', encodeJson({ ...record, versions: [{ ...record.versions[0], yanked: true }] }));
    // Just before the yank reaches the index it is undone, by a writer who finds the index right as it is.
    const put = rig.store.put.bind(rig.store);
    vi.spyOn(rig.store, 'put').mockImplementationOnce(async (...args) => {
      await put('packages/lib', encodeJson(record));
      await indexPackages(rig.store, ['lib']);
      return put(...args);
    });
    await indexPackages(rig.store, ['lib']);
    expect(await found(rig, 'words')).toEqual(['lib']);
  });

  it('finds an older service’s packages by name at once, and by description once a translator has started', async () => {
    const old = createRig();
    await old.publish('old_1.0.0.ne', library('venerable', { 'README.md': 'Still here' }));
    const rig = await upgradedFrom(old);
    await rig.store.put(shardKeyOf('old'), Buffer.from('damaged'));
    await rig.store.put('packages/unreadable', Buffer.from('damaged'));
    expect((await rig.json('/package?q=OLD')).results).toEqual([{ name: 'old' }]);
    rig.start();
    await eventually(() => found(rig, 'venerable')).toEqual(['old']);
    expect(await readme(rig, 'old/1.0.0')).toBe('Still here');
  });

  it('takes 17 calls among 10,000 packages, and pages through them', async () => {
    const first = createRig();
    await first.publish('seed_1.0.0.ne', library('one of many'));
    const seed = await loadPackage(first.store, 'seed');
    const rig = createRig({}, { idle: true });
    for (let at = 0; at < 10_000; at++) await rig.store.put(`packages/p${at}`, encodeJson({ ...seed, name: `p${at}` }));
    await catchUpIndex(rig);

    const spies = ['get', 'head', 'list', 'put'].map((method) => vi.spyOn(rig.store, method));
    const page = await rig.json('/package?q=many+99');
    expect(spies.map(({ mock }) => mock.calls.length)).toEqual([16, 0, 1, 0]);
    const rest = await rig.json(`/package?q=many+99&after=${page.next}`);
    expect([page.total, page.packages.length, rest.next]).toEqual([280, 200, undefined]);
    expect(new Set([...page.packages, ...rest.packages]).size).toBe(280);
  });
});

describe('an administrator', () => {
  const TOKENS = { NE_TOKENS: 'ops:ops-secret,ada:ada-secret', NE_ADMINS: 'ops' };

  it('moves a package that was published before there were tokens', async () => {
    const before = createRig();
    await before.publish('lib_1.0.0.ne', archive('library'));
    await before.drained();
    const rig = createRig(TOKENS, { store: before.store });
    const publish = () => rig.publish('lib_1.1.0.ne', archive('library 2'), as('ada-secret'));
    const move = (path, secret) => rig.post(`/package/${path}`, undefined, as(secret));
    expect(await problemOf(publish())).toBe('403 not_package_owner');
    expect(await problemOf(move('lib/owner?to=ada', 'ada-secret'))).toBe('403 admin_only');
    expect(await problemOf(move('lib/owner?to=adda', 'ops-secret'))).toBe('400 unknown_owner');
    expect(await problemOf(move('lib/owner', 'ops-secret'))).toBe('400 invalid_request');
    expect(await problemOf(move('absent/owner?to=ada', 'ops-secret'))).toBe('404 package_not_found');
    expect(await (await move('lib/owner?to=ada', 'ops-secret')).json()).toMatchObject({ owner: 'ada' });
    expect((await publish()).status).toBe(200);
  });

  it('lists builds a page at a time, by status, owner and time', async () => {
    const rig = createRig(TOKENS);
    await rig.publish('app_1.0.0.ne', archive('app'), as('ops-secret'));
    await rig.upload(archive('broken'), as('ada-secret'));
    for (let at = 0; at < 45; at++) await rig.store.put(`builds/${digest(String(at))}`, Buffer.from('damaged'));
    async function list(query, after) {
      const { builds, next } = await rig.json(`/build?${query}${after ? `&after=${after}` : ''}`, as('ops-secret'));
      expect(builds.length).toBeLessThanOrEqual(40);
      return next ? [...builds, ...(await list(query, next))] : builds;
    }
    expect((await list('since=2020-01-01')).map(({ hash }) => `builds/${hash}`)).toEqual(await rig.keys('builds/'));
    expect(await list('status=failed')).toMatchObject([{ owner: 'ada', error: 'undefined_symbol' }]);
    expect(await list('owner=ops')).toMatchObject([{ status: 'ready', package: 'app@1.0.0', kind: 'program' }]);
    expect(await list('since=2999-01-01')).toEqual([]);
    expect(await problemOf(rig.request('/build?since=monday', as('ops-secret')))).toBe('400 invalid_request');
    expect(await problemOf(rig.request('/build', as('ada-secret')))).toBe('403 admin_only');
  });
});
