import { hash } from 'node:crypto';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { unzipSync } from 'fflate';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PIECE_BYTES } from '#shared/builds/blobs';
import { bytesOf, createRig, digest, problemOf } from './rig.ts';
import { archive } from './stand-in-compiler.ts';

const app = archive('hello');
const url = `/artifact/${digest(app)}/x86-64`;
const DECODE = { br: brotliDecompressSync, gzip: gunzipSync };

describe('an artifact', () => {
  it('has the headers of an immutable file, for GET and HEAD alike', async () => {
    const rig = createRig();
    await rig.build(app);
    const [got, head] = [await rig.request(url), await rig.request(url, { method: 'HEAD' })];
    const bytes = await bytesOf(got);
    expect(Object.fromEntries(got.headers)).toMatchObject({
      etag: `"${digest(bytes)}"`,
      'repr-digest': `sha-256=:${hash('sha256', bytes, 'base64')}:`,
      'cache-control': expect.stringMatching(/^public, max-age=31536000, immutable/),
      'content-disposition': 'attachment; filename="app-x86-64"',
      'content-length': String(bytes.length),
      'content-type': 'application/x-executable',
      'access-control-allow-origin': '*',
      vary: 'Accept-Encoding',
    });
    expect([[...head.headers], await head.text()]).toEqual([[...got.headers], '']);

    const etag = got.headers.get('etag');
    for (const [tags, status] of [
      [etag, 304],
      [`"a", W/${etag}`, 304],
      ['*', 304],
      ['"a"', 200],
    ]) {
      const response = await rig.request(url, { headers: { 'if-none-match': tags } });
      expect([response.status, response.headers.get('etag')]).toEqual([status, etag]);
    }
  });

  it('goes by every spelling, and points other CPUs to wasm', async () => {
    const rig = createRig();
    const { hash } = await rig.build(app);
    const spellings = {
      AMD64: 'x86-64',
      x86_64: 'x86-64',
      x64: 'x86-64',
      aarch64: 'arm64',
      arm: 'arm64',
      wasm32: 'wasm',
    };
    for (const [spelling, target] of Object.entries(spellings)) {
      expect((await (await rig.request(`/artifact/${hash}/${spelling}`)).text()).split(' ')[0]).toBe(target);
    }
    const other = await rig.json(`/artifact/${hash}/mips`);
    expect(other).toMatchObject({ status: 404, code: 'unknown_architecture', hint: expect.stringContaining('wasm') });
  });

  it('is only `portable` for a library', async () => {
    const rig = createRig();
    const { hash } = await rig.build(archive('library'));
    expect((await rig.request(`/artifact/${hash}/portable`)).status).toBe(200);
    for (const path of [`/artifact/${hash}/wasm`, `/artifact/${hash}/wasm.zip`, `/build/${hash}/app.nmf`]) {
      expect(await problemOf(rig.request(path))).toBe('404 build_is_library');
    }
  });

  it('is the same reply, with no wait, once it is hot', async () => {
    const rig = createRig();
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    await rig.upload(app);
    for (const encoding of ['identity', 'br', 'gzip']) {
      const init = { headers: { 'accept-encoding': encoding } };
      const [cold, hot] = [await rig.request(url, init), rig.app.hotDownload(url, encoding)];
      const reply = new Response(hot.bytes, hot);
      expect([[...reply.headers], await bytesOf(reply)]).toEqual([[...cold.headers], await bytesOf(cold)]);
    }
    expect(await (await rig.request('/metrics')).text()).toContain('{route="getArtifact",status="200"} 6');
  });
});

describe('a pending build’s artifact', () => {
  it('is 503 with Retry-After when the wait runs out', async () => {
    const rig = createRig({ NE_ARTIFACT_WAIT_SECONDS: '0.05' }, { idle: true });
    await rig.post('/upload', app);
    const response = await rig.request(url);
    expect([await problemOf(response), response.headers.get('retry-after')]).toEqual(['503 build_pending', '2']);
    expect(response.headers.get('cache-control')).toBe('no-store');
  });

  it('comes by an event, with no timer', async () => {
    const rig = createRig({}, { idle: true });
    await rig.post('/upload', app);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const waiting = rig.request(url).finally(() => vi.useRealTimers());
    rig.start();
    expect((await waiting).status).toBe(200);
  });

  it('comes by polling, where there are no events', async () => {
    const rig = createRig({}, { events: undefined });
    await rig.post('/upload', app);
    expect((await rig.request(url)).status).toBe(200);
  });

  it.each([1, 30, 600])('costs a Worker at most 40 calls to wait %i s for', async (seconds) => {
    const rig = createRig({}, { events: undefined, idle: true });
    const calls = [
      ...['get', 'head', 'put', 'delete', 'list'].map((name) => vi.spyOn(rig.store, name)),
      vi.spyOn(rig.queue, 'send'),
    ];
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const start = Date.now();
    let waited = -1;
    const reply = rig.post(`/package?filename=a_1.0.0.ne&wait=${seconds}`, app).finally(() => {
      waited = Date.now() - start;
    });
    while (waited < 0) await vi.advanceTimersToNextTimerAsync();
    vi.useRealTimers();
    expect([(await reply).status, Math.round(waited / 1000)]).toEqual([202, seconds]);
    expect(calls.flatMap(({ mock }) => mock.calls).length).toBeLessThanOrEqual(40);
  });
});

describe('encodings', () => {
  it.each([2000, 300_000])('are there right after ready, each with its own digest (%i bytes)', async (size) => {
    const rig = createRig();
    const { artifacts } = await (await rig.upload(archive(`size=${size}`))).json();
    for (const encoding of ['br', 'gzip']) {
      const response = await rig.request(artifacts.wasm.url, { headers: { 'accept-encoding': encoding } });
      const bytes = await bytesOf(response);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-encoding': encoding,
        etag: `"${digest(bytes)}"`,
        'repr-digest': `sha-256=:${hash('sha256', bytes, 'base64')}:`,
      });
      expect(digest(DECODE[encoding](bytes))).toBe(artifacts.wasm.sha256);
    }
  });

  it('do not hold up a large build’s plain bytes', async () => {
    const rig = createRig();
    const written = [];
    rig.events.onAny(({ status, artifacts }) => written.push([status, Boolean(artifacts.wasm?.br)]));
    await rig.build(archive('size=300000'));
    expect(written.slice(-2)).toEqual([
      ['ready', false],
      ['ready', true],
    ]);
  });

  it('follow the client’s weights', async () => {
    const rig = createRig();
    await rig.build(app);
    const choices = {
      'gzip, deflate, br': 'br',
      'br;q=0.5, GZIP': 'gzip',
      'br;q=0, *': 'gzip',
      '*': 'br',
      'gzip;q=0': null,
      'identity, br;q=0.1': null,
      zstd: null,
    };
    for (const [header, expected] of Object.entries(choices)) {
      const response = await rig.request(url, { headers: { 'accept-encoding': header } });
      expect(response.headers.get('content-encoding'), header).toBe(expected);
    }
  });
});

describe('ranges', () => {
  it.each([
    ['from memory', 2000, 300],
    ['streamed in pieces', 2 * PIECE_BYTES + 5000, 40],
  ])('give exactly the bytes asked for, %s', async (_, size, numRuns) => {
    const rig = createRig({ NE_MEMORY_CACHE_BYTES: '100000' });
    const { url } = (await rig.build(archive(`size=${size}`))).artifacts.wasm;
    const whole = await bytesOf(await rig.request(url));
    const edge = fc.tuple(
      fc.constantFrom(0, PIECE_BYTES, 2 * PIECE_BYTES, whole.length),
      fc.integer({ min: -2, max: 2 }),
    );
    const position = fc.oneof(
      fc.nat(whole.length),
      edge.map(([at, by]) => Math.max(at + by, 0)),
      fc.constant(''),
    );

    const property = fc.asyncProperty(position, position, async (from, to) => {
      const response = await rig.request(url, {
        headers: { range: `bytes=${from}-${to}`, 'accept-encoding': 'identity' },
      });
      const first = from === '' ? Math.max(whole.length - to, 0) : from;
      const part = whole.subarray(first, from === '' || to === '' ? undefined : to + 1);
      const isMalformed = from === '' ? to === '' : to !== '' && to < from;
      const [status, range, body] = isMalformed
        ? [200, null, whole]
        : part.length === 0
          ? [416, `bytes */${whole.length}`]
          : [206, `bytes ${first}-${first + part.length - 1}/${whole.length}`, part];
      expect([response.status, response.headers.get('content-range')]).toEqual([status, range]);
      if (!body) return;
      expect(response.headers.get('content-length')).toBe(String(body.length));
      expect(body.equals(await bytesOf(response))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns });
  });

  it('give the whole file for any other header, or when If-Range is stale', async () => {
    const rig = createRig();
    const { sha256 } = (await rig.build(app)).artifacts['x86-64'];
    const statusFor = async (headers) => (await rig.request(url, { headers })).status;
    for (const range of ['bytes=0-1,4-5', 'lines=1-2', 'bytes=a-b', 'bytes=1.5-2', 'bytes=--1', 'bytes']) {
      expect(await statusFor({ range })).toBe(200);
    }
    expect(await statusFor({ range: `bytes=0-${'9'.repeat(400)}` })).toBe(206);
    expect(await statusFor({ range: 'bytes=0-1', 'if-range': `"${sha256}"`, 'accept-encoding': 'br' })).toBe(206);
    expect(await statusFor({ range: 'bytes=0-1', 'if-range': `W/"${sha256}"` })).toBe(200);
  });
});

it('app.nmf leads to each program and data file, as the bundles have them', async () => {
  const rig = createRig();
  const files = {
    'common é.txt': 'for all',
    ['__proto__']: 'a name like any other',
    empty: '',
    '_platform_specific/arm64/notes': 'for arm64',
    '_platform_specific/all/notes': 'for the rest',
  };
  const { hash, artifacts } = await rig.build(archive('data', files));
  const nmf = await rig.json(`/build/${hash}/app.nmf`);
  expect(Object.keys(nmf.files['common é.txt'])).toEqual(['portable']);
  for (const target of ['wasm', 'x86-64', 'arm64']) {
    expect(nmf.program[target].url).toBe(artifacts[target].url);
    const listed = [];
    for (const [path, places] of Object.entries(nmf.files)) {
      const place = places[target] ?? places.portable;
      if (place) listed.push([path, await (await rig.request(place.url)).text()]);
    }
    expect(listed.map(([, text]) => text).sort()).toEqual(
      ['', 'a name like any other', 'for all', target === 'arm64' ? 'for arm64' : 'for the rest'].sort(),
    );
    const bundle = unzipSync(await bytesOf(await rig.request(`/artifact/${hash}/${target}.zip`)));
    for (const [path, text] of listed.filter(([path]) => path !== '__proto__')) {
      expect(Buffer.from(bundle[path]).toString()).toBe(text);
    }
  }
  const part = await rig.request(nmf.files['common é.txt'].portable.url, { headers: { range: 'bytes=-3' } });
  expect([await part.text(), part.headers.get('content-range')]).toEqual(['all', 'bytes 4-6/7']);
  expect(await problemOf(rig.request(`/build/${hash}/files/${hash}`))).toBe('404 file_not_found');
});
