import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { createTar } from 'nanotar';
import { afterAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { describeBlob } from '#shared/builds/blobs';
import { encodeJson } from '#shared/builds/json-record';
import { DEFAULT_LIMITS } from '#shared/limits';
import { indexPackages, loadPackage } from '#shared/packages/package-store';
import { deploy, hashOf, newFolder, programsOf, until } from '../faults/deployment.ts';
import { about, archive } from '../service/stand-in-compiler.ts';
import { runCommand } from '../support/programs.ts';
import { sendThenRead } from '../support/send-then-read.ts';
import { bundle, startWorkerd } from './workerd.ts';

const FREE_PLAN_SUBREQUESTS = 50;
const MiB = 1024 * 1024;

const cleanUps = [];
const site = await deploy(
  'aws',
  { onTestFinished: (cleanUp) => cleanUps.push(cleanUp) },
  { NE_LEASE_SECONDS: '', NE_SWEEP_SECONDS: '', NE_RESEND_SECONDS: '' },
);
const { proxy, store } = site;
const script = await bundle(newFolder());
const settings = { ...site.env, NE_TOKENS: 'ada:secret', NE_ADMINS: 'ada', NE_EDGE_RECORD_SECONDS: '600' };
const edge = await startWorkerd(script, { ...settings, NE_ARTIFACT_WAIT_SECONDS: '5', NE_RESEND_SECONDS: '1' });
afterAll(() => Promise.all([edge.close(), ...cleanUps.map((cleanUp) => cleanUp())]));
beforeEach(() => {
  proxy.interfere = () => undefined;
});

const authorization = 'Bearer secret';
const upload = (body, query = '') => edge.send(`/upload${query}`, { method: 'POST', headers: { authorization }, body });
const problem = (reply) => [reply.status, reply.json().code];
const isFromEdge = ({ headers }) => !headers['user-agent']?.includes('nodejs');

async function subrequestsOf(work) {
  const before = proxy.calls.length;
  const reply = await work();
  return { reply, calls: proxy.calls.slice(before).filter(isFromEdge) };
}

async function anotherEdge(changes) {
  const other = await startWorkerd(script, { ...settings, ...changes });
  onTestFinished(other.close);
  return other;
}

let hasTranslator = false;
async function built(words) {
  if (!hasTranslator) await site.addTranslator();
  hasTranslator = true;
  const source = archive(words);
  expect((await upload(source, '?wait=120')).status).toBe(200);
  await until(async () => expect((await site.record(source)).compressing).toBeUndefined());
  return { source, path: `/artifact/${hashOf(source)}/wasm`, program: (await programsOf(source)).wasm };
}

/** A ready build with a large program, and a small file among large data. Stored by hand, since compressing is slow. */
async function large(size) {
  const keep = async (bytes) => {
    const blob = await describeBlob(bytes);
    await store.put(`blobs/${blob.sha256}`, bytes);
    return blob;
  };
  const program = randomBytes(size);
  const [hash, wasm] = [hashOf(randomBytes(8)), await keep(program)];
  const file = {
    path: 'small',
    targets: ['wasm'],
    offset: 5000,
    size: 10,
    sha256: hashOf(program.subarray(5000, 5010)),
  };
  const data = { pack: wasm, index: await keep(encodeJson({ formatVersion: 1, files: [file] })) };
  const model = await site.record((await built('any')).source);
  const record = { ...model, hash, source: { sha256: hash, size: 1 }, artifacts: { wasm }, data };
  await store.put(`builds/${hash}`, encodeJson(record));
  const bytesRead = () =>
    proxy.calls.reduce((sum, call) => sum + (call.key.endsWith(wasm.sha256) ? (call.replyBytes ?? 0) : 0), 0);
  return { program, path: `/artifact/${hash}/wasm`, filePath: `/build/${hash}/files/${file.sha256}`, bytesRead };
}

// These come first, while no translator is there to end a build.

it('stays within the subrequest limit while it waits', async () => {
  const source = archive('pending');
  const posted = await subrequestsOf(() => upload(source, '?wait=4'));
  const fetched = await subrequestsOf(() => edge.send(`/artifact/${hashOf(source)}/wasm`));
  expect([posted.reply.status, ...problem(fetched.reply)]).toEqual([202, 503, 'build_pending']);
  expect(fetched.reply.headers['retry-after']).toBeDefined();
  for (const { calls } of [posted, fetched]) {
    expect(calls.length).toBeGreaterThan(3);
    // The rest is room for calls to the Cache API, and for retries.
    expect(calls.length).toBeLessThanOrEqual(FREE_PLAN_SUBREQUESTS - 10);
  }
});

it('publishes and searches within that limit too', async () => {
  const body = archive('library', { ...about('description: Reads PNG'), 'README.md': '# png\n'.repeat(50) });
  const options = { method: 'POST', headers: { authorization }, body };
  const published = await subrequestsOf(() => edge.send('/package?filename=png_1.0.0.ne&wait=4', options));
  expect(published.reply.json()).toMatchObject({ status: 'pending', description: 'Reads PNG' });
  expect((await edge.send(published.reply.json().readme.url)).body.toString()).toBe('# png\n'.repeat(50));

  const record = await loadPackage(store, 'png');
  const versions = record.versions.map((version) => ({ ...version, status: 'ready' }));
  for (const name of ['indexed', 'older-png'])
    await store.put(`packages/${name}`, encodeJson({ ...record, name, versions }));
  await indexPackages(store, ['indexed']);
  const searched = await subrequestsOf(() => edge.send('/package?q=png'));
  expect(searched.reply.json().packages).toEqual(['older-png', 'indexed']);
  expect(searched.calls.length).toBe(17);
  expect(published.calls.length).toBeLessThanOrEqual(FREE_PLAN_SUBREQUESTS - 5);
  expect((await edge.send('/package?after=indexed')).json().packages).toEqual(['older-png', 'png']);
  for (const name of ['indexed', 'older-png', 'png']) await store.delete(`packages/${name}`);
});

it('takes uploads at the size limit, one at a time, inside an isolate’s memory', async () => {
  const ofSize = (size) => {
    const zip = (length) => zipSync({ 'main.ll': Buffer.from('; big\n'), data: randomBytes(length) }, { level: 0 });
    return zip(size - zip(0).length);
  };
  const sources = [ofSize(DEFAULT_LIMITS.uploadBytes), ofSize(DEFAULT_LIMITS.uploadBytes)];
  const storing = { now: 0, most: 0, memory: [] };
  proxy.interfere = async ({ action, key }) => {
    if (action !== 'PUT' || !key.startsWith('sources/')) return;
    storing.most = Math.max(storing.most, ++storing.now);
    storing.memory.push(await edge.memoryBytes());
    storing.now--;
  };
  const sendForm = async (source) => {
    const form = new FormData();
    form.set('app', new Blob([source]), 'main.ne');
    const encoded = new Response(form);
    const headers = { authorization, 'content-type': encoded.headers.get('content-type') };
    const options = { method: 'POST', headers, body: await encoded.bytes() };
    let reply = await edge.send('/upload', options);
    while (reply.json().code === 'edge_busy') reply = await edge.send('/upload', options);
    return reply.json().hash;
  };

  expect(await Promise.all(sources.map(sendForm))).toEqual(sources.map(hashOf));
  expect(storing.most).toBe(1);
  expect(storing.memory[0]).toBeGreaterThan(32 * MiB);
  // Sending makes one more copy, which lies outside what the inspector counts.
  expect(storing.memory[0] + 32 * MiB).toBeLessThan(128e6);
  for (const source of sources) {
    expect(hashOf(await (await store.get(`sources/${hashOf(source)}`)).bytes())).toBe(hashOf(source));
    await edge.send(`/build/${hashOf(source)}`, { method: 'DELETE', headers: { authorization } });
  }
});

it('counts a tarball by what it may unpack to', async () => {
  const tarball = (name) => {
    const data = zipSync({ 'main.ll': Buffer.from(`; ${name}\n`), data: new Uint8Array(30 * MiB) }, { level: 0 });
    const about = { name: 'package/package.json', data: JSON.stringify({ name, version: '1.0.0' }) };
    return gzipSync(createTar([about, { name: 'package/lib.ne', data }]));
  };
  const storing = { now: 0, most: 0 };
  // Refused, so that no translator has them to build.
  proxy.interfere = async ({ action, key }) => {
    if (action !== 'PUT' || !key.startsWith('sources/')) return;
    storing.most = Math.max(storing.most, ++storing.now);
    await sleep(500);
    storing.now--;
    return 403;
  };
  const publish = (body) => edge.send('/package', { method: 'POST', headers: { authorization }, body });
  await Promise.all(['a', 'b'].map(tarball).map(publish));
  expect(storing.most).toBe(1);
});

it('lets a client that sends all before it reads see a refusal', async () => {
  const reply = await sendThenRead(new URL('/upload', edge.url), 40_000_000, [`Authorization: ${authorization}`]);
  expect(reply).toContain('upload_too_large');
});

it.for(['lose-reply', 520, 522])('tries S3 and SQS again after %s', async (mishap) => {
  const spoilt = new Set();
  proxy.interfere = (call) => {
    if (!isFromEdge(call) || spoilt.has(call.service)) return;
    spoilt.add(call.service);
    return mishap;
  };
  expect([(await upload(archive(`retried ${mishap}`))).status, spoilt.size]).toEqual([202, 2]);
});

it('reads S3’s XML: a missing key, a listing and an error', async () => {
  expect(problem(await edge.send(`/artifact/${'0'.repeat(64)}/wasm`))).toEqual([404, 'build_not_found']);
  await built('any');
  const options = { method: 'POST', headers: { authorization }, body: archive('library') };
  expect((await edge.send('/package?wait=120&filename=lib_1.0.0.ne', options)).status).toBe(200);
  expect((await edge.send('/package')).json().packages).toEqual(['lib']);

  proxy.interfere = (call) => (isFromEdge(call) ? 403 : undefined);
  const refused = await edge.send(`/build/${'0'.repeat(64)}`);
  expect([refused.status, refused.headers['retry-after'], refused.json().detail]).toEqual([
    503,
    '2',
    'The store failed: AccessDenied.',
  ]);
});

it('builds a further target although its copy of the record lacks it, and then serves it from its caches', async () => {
  const { path, source } = await built('further');
  const further = path.replace('wasm', 'riscv64');
  await edge.send(path);
  const first = await subrequestsOf(() => edge.send(further));
  expect(first.reply.body.toString()).toMatch(/^riscv64/);
  expect(first.calls.length).toBeLessThan(FREE_PLAN_SUBREQUESTS);
  expect((await site.record(source)).artifacts.riscv64.sha256).toBe(hashOf(first.reply.body));
  await until(async () => expect((await subrequestsOf(() => edge.send(further))).calls).toEqual([]));
});

it('serves a script that installs a published app', async () => {
  await built('any');
  const options = { method: 'POST', headers: { authorization }, body: archive('tool', { 'notes.txt': 'notes' }) };
  expect((await edge.send('/package?wait=120&filename=tool_1.0.0.ne', options)).status).toBe(200);
  const install = `curl -fsSL ${edge.url}install/tool@1 | sh >log && cat .local/share/ne-cloud/installed/tool/*/files/*.txt`;
  expect(await runCommand(['sh', '-c', install])).toMatchObject({ code: 0, stdout: 'notes' });
});

it('sends a body encoded exactly once, and only as the client asks', async () => {
  const { path, program, source } = await built('encodings');
  const decoders = { br: brotliDecompressSync, gzip: gunzipSync, identity: (bytes) => bytes };
  // Twice, so that the second round comes from the cache.
  for (const encoding of ['br', 'gzip', 'identity', undefined, 'br', undefined]) {
    const { headers, body } = await edge.send(path, { headers: encoding && { 'accept-encoding': encoding } });
    expect(headers['content-encoding'] ?? 'identity').toBe(encoding ?? 'identity');
    expect([headers.etag, Number(headers['content-length'])]).toEqual([`"${hashOf(body)}"`, body.length]);
    expect(decoders[encoding ?? 'identity'](body)).toEqual(program);
  }
  const head = await edge.send(path, { method: 'HEAD' });
  expect(Number(head.headers['content-length'])).toBe(program.length);
  expect((await edge.send(path, { headers: { 'if-none-match': head.headers.etag } })).status).toBe(304);
  expect(edge.logs.join('\n')).toContain(hashOf(source));
});

it.for([
  ['small', 'size=3000'],
  ['streamed', 'size=2500000'],
])('serves a %s artifact, whole and in ranges, and then with no help from S3', async ([, words]) => {
  const { path, program } = await built(words);
  const expectAll = async () => {
    for (const [first, last] of [[program.length - 700, program.length - 1], [5, 9], []]) {
      const { status, headers, body } = await edge.send(path, {
        headers: first && { range: `bytes=${first}-${last}` },
      });
      expect([status, Number(headers['content-length'])]).toEqual([first ? 206 : 200, body.length]);
      expect(hashOf(body)).toBe(hashOf(program.subarray(first, last && last + 1)));
    }
  };
  expect((await subrequestsOf(expectAll)).calls.length).toBeGreaterThan(0);
  await until(async () => expect((await subrequestsOf(expectAll)).calls).toEqual([]));
  proxy.interfere = (call) => (isFromEdge(call) ? 500 : undefined);
  await expectAll();
});

it('reads from S3 only what a download needs, and that once', async () => {
  const { program, path, filePath, bytesRead } = await large(5 * MiB);
  expect((await edge.send(filePath)).body).toEqual(program.subarray(5000, 5010));
  expect(bytesRead()).toBe(10);
  expect((await edge.send(path, { method: 'HEAD' })).headers['content-length']).toBe(String(program.length));
  expect(bytesRead()).toBe(10);
  const range = await edge.send(path, { headers: { range: `bytes=${2 * MiB - 3}-${2 * MiB + 2}` } });
  expect(range.body).toEqual(program.subarray(2 * MiB - 3, 2 * MiB + 3));
  expect(bytesRead()).toBe(10 + 2 * MiB);
  for (const { body } of await Promise.all([edge.send(path), edge.send(path)])) expect(body.equals(program)).toBe(true);
  expect(bytesRead()).toBe(10 + program.length);
});

it('holds little for a download that has stalled', async () => {
  const { path } = await large(8 * MiB);
  const other = await anotherEdge();
  await other.send(path);
  const before = await other.memoryBytes();
  const stalled = await Promise.all(Array.from({ length: 40 }, () => other.open(path)));
  onTestFinished(() => stalled.map((reply) => reply.destroy()));
  // Garbage counts too. Holding a piece for each, and one more in its queue, would come to 2 MiB.
  expect(((await other.memoryBytes()) - before) / stalled.length).toBeLessThan(1.25 * MiB);
});

it('begins a download before S3 has sent it all, and breaks it off if S3 does', async () => {
  const { path, program } = await built('size=4300000');
  const pastFirstPiece = (mishap) => (call) =>
    isFromEdge(call) && /^bytes=[1-9]/.test(call.headers.range) ? mishap : undefined;
  proxy.interfere = pastFirstPiece('stall-body');
  const reply = await edge.open(path);
  expect([reply.statusCode, Number(reply.headers['content-length'])]).toEqual([200, program.length]);
  const { value: start } = await reply[Symbol.asyncIterator]().next();
  expect(program.subarray(0, start.length).equals(start)).toBe(true);
  reply.destroy();

  proxy.interfere = pastFirstPiece('cut-body');
  await expect(edge.send(path)).rejects.toThrow();
});

it('neither passes on nor caches a damaged blob', async () => {
  const { path, program } = await built('size=1300000');
  const key = `blobs/${hashOf(program)}`;
  await store.put(key, new Uint8Array(program).with(-1, 0));
  await expect(edge.send(path)).rejects.toThrow();
  await until(async () => expect(hashOf(await (await store.get(key)).bytes())).toBe(hashOf(program)));
  expect(hashOf((await edge.send(path)).body)).toBe(hashOf(program));
});

it('stops serving a cached build once it is taken down', async () => {
  const { path, source } = await built('unwanted');
  await until(async () => expect((await subrequestsOf(() => edge.send(path))).calls).toEqual([]));
  await edge.send(`/build/${hashOf(source)}`, { method: 'DELETE', headers: { authorization } });
  expect(problem(await edge.send(path))).toEqual([410, 'build_taken_down']);
});

it('asks for a token before it looks in the cache, when downloads are private', async () => {
  const { path } = await built('private');
  const guarded = await anotherEdge({ NE_PRIVATE_DOWNLOADS: 'true' });
  expect((await guarded.send(path, { headers: { authorization } })).headers['cache-control']).toMatch(/^private/);
  expect((await guarded.send(path)).status).toBe(401);
});

it('refuses writes until tokens are set, even on loopback', async () => {
  const open = await anotherEdge({ NE_TOKENS: '', NE_ADMINS: '' });
  expect((await open.send('/upload', { method: 'POST', body: archive('x') })).json().code).toBe('writes_disabled');
  expect((await edge.send('/upload', { method: 'POST', body: archive('x') })).status).toBe(401);
});

it('serves /health and /metrics, and names a setting that is missing', async () => {
  await built('any');
  expect((await edge.send('/health')).json()).toMatchObject({ status: 'ok', checks: { queue: { ok: true } } });
  expect((await edge.send('/metrics')).body.toString()).toContain('ne_http_requests_total{route="upload"');
  const reply = await (await anotherEdge({ AWS_SECRET_ACCESS_KEY: '' })).send('/health');
  expect([reply.status, reply.json().detail]).toEqual([503, 'AWS_SECRET_ACCESS_KEY is not set.']);
});
