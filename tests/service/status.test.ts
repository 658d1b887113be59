import { pino } from 'pino';
import { expect, it, vi } from 'vitest';
import { outage } from '#shared/errors/outage';
import { contractChecker } from './contract.ts';
import { createRig, digest, eventually } from './rig.ts';
import { archive } from './stand-in-compiler.ts';

const app = archive('hello', { 'data.txt': 'data', README: 'Hello' });
const hash = digest(app);

it('/health learns of a translator from the store, and reflects each part', async () => {
  const rig = createRig({}, { idle: true });
  expect(await rig.json('/health')).toMatchObject({ status: 'degraded', checks: { translator: { ok: false } } });
  rig.start();
  await eventually(() => rig.json('/health')).toMatchObject({
    status: 'ok',
    checks: { queue: { depth: 0 }, translator: { toolchain: 'toolchain-1', confinement: { landlock: false } } },
  });
  for (const [part, call] of Object.entries({ store: 'head', queue: 'depth' })) {
    vi.spyOn(rig[part], call).mockRejectedValueOnce(outage(part, {}));
    expect(await rig.json('/health')).toMatchObject({ status: 503, checks: { [part]: { ok: false } } });
  }
});

it('/health gives up on a part that does not answer', async () => {
  const rig = createRig({}, { idle: true });
  vi.spyOn(rig.queue, 'depth').mockReturnValue(new Promise(() => {}));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const reply = rig.app.request('/health');
  await vi.runAllTimersAsync().finally(() => vi.useRealTimers());
  expect((await (await reply).json()).checks.queue).toEqual({ ok: false, error: 'It did not answer in time.' });
});

it('/health shows a full disk from the first refused write until there is room', async () => {
  const rig = createRig();
  const full = vi.spyOn(rig.store, 'put').mockRejectedValue(outage('store', { code: 'ENOSPC' }));
  await rig.upload(app);
  expect(await rig.json('/health')).toMatchObject({ status: 503, detail: expect.stringContaining('disk is full') });
  full.mockRestore();
  expect((await rig.request('/health')).status).toBe(200);
});

it('logs carry the hash, and neither they nor metrics hold a request’s text or token', async () => {
  const lines = [];
  const log = pino({ level: 'debug' }, { write: (line) => lines.push(JSON.parse(line)) });
  const rig = createRig({ NE_LOG_LEVEL: 'debug', NE_TOKENS: 'ann:words' }, { log });
  await rig.build(app, { headers: { authorization: 'Bearer words' } });
  await rig.request(`/artifact/${hash}/words`);
  await rig.request('/package/words');
  expect(lines).toContainEqual(
    expect.objectContaining({ msg: 'request', route: 'upload', hash, owner: 'ann', status: 200 }),
  );
  expect(lines).toContainEqual(expect.objectContaining({ msg: 'build finished', hash, status: 'ready' }));

  const metrics = await (await rig.request('/metrics')).text();
  for (const line of [
    'ne_http_requests_total{route="upload",status="200"} 1',
    'ne_builds_total{status="ready"} 1',
    'ne_module_cache_total{result="miss"} 1',
    'ne_build_stage_seconds_count{stage="compile"} 1',
    'ne_queue_depth 0',
  ]) {
    expect(metrics).toContain(line);
  }
  expect(metrics + JSON.stringify(lines)).not.toContain('words');
});

it('/openapi.json describes the successful reply of every operation', async () => {
  const rig = createRig();
  const document = await rig.json('/openapi.json');
  const values = { hash, build: hash, arch: 'wasm', sha256: digest('data'), app: 'app', name: 'app', version: '1.0.0' };
  const operations = Object.entries(document.paths).flatMap(([template, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ template, method: method.toUpperCase(), ...operation })),
  );
  await rig.publish('app_1.0.0.ne', app);
  operations.sort((a, b) => Number(a.method === 'DELETE') - Number(b.method === 'DELETE'));
  for (const { template, method, requestBody, parameters } of operations) {
    const names = Array.from(template.matchAll(/\{(\w+)\}/g), ([, name]) => name);
    expect(parameters.filter((each) => each.in === 'path').map(({ name }) => name)).toEqual(names);
    const path = `${template.replace(/\{(\w+)\}/g, (_, name) => values[name])}?filename=app_1.0.0.ne&to=local`;
    expect((await rig.request(path, { method, body: requestBody && app })).ok, `${method} ${template}`).toBe(true);
  }
  expect([...rig.operations].sort()).toEqual(operations.map(({ operationId }) => operationId).sort());
  await expect(contractChecker(document)('GET', `/build/${hash}`, Response.json({ hash }))).rejects.toThrow();
});
