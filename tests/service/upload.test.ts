import { describe, expect, it, vi } from 'vitest';
import { formWith } from '../support/service.ts';
import { bytesOf, createRig, digest, eventually, problemOf } from './rig.ts';
import { archive, needs } from './stand-in-compiler.ts';

const app = archive('hello');

describe('an upload', () => {
  it('is 202 while pending and 200 when ready, under its own digest', async () => {
    const rig = createRig({}, { idle: true });
    const pending = await rig.post('/upload', formWith('main.ne', app));
    expect([pending.status, pending.headers.get('location')]).toEqual([202, `/build/${digest(app)}`]);
    expect(await pending.json()).toMatchObject({ hash: digest(app), status: 'queued', stage: 'queue', artifacts: {} });

    rig.start();
    const record = await rig.json(`/build/${digest(app).toUpperCase()}?wait=60`);
    expect(record).toMatchObject({ status: 'ready', kind: 'program', toolchain: 'toolchain-1', attempts: 1 });
    expect(Object.keys(record.timings)).toEqual(['queue', 'unpack', 'resolve', 'compile', 'bundle', 'store']);
    for (const { url, sha256, size } of [...Object.values(record.artifacts), ...Object.values(record.bundles)]) {
      const bytes = await bytesOf(await rig.request(url));
      expect([digest(bytes), bytes.length]).toEqual([sha256, size]);
    }
    expect(record.bundles.wasm.saving).toBe(record.allInOneSize - record.bundles.wasm.size);
    expect((await rig.post('/', app)).status).toBe(200);
    await rig.drained();
    expect(await rig.keys('pending/')).toEqual([]);
  });

  it('causes one message and one translation, however many send it at once', async () => {
    const rig = createRig({ NE_MAX_PENDING_BUILDS: '1' });
    const sends = vi.spyOn(rig.queue, 'send');
    const replies = await Promise.all(Array.from({ length: 20 }, () => rig.upload(app)));
    expect(replies.map(({ status }) => status)).toEqual(Array(20).fill(200));
    await rig.drained();
    expect([sends.mock.calls.length, rig.compiler.requests.length, await rig.keys('pending/')]).toEqual([1, 1, []]);
  });

  it('writes a small build’s record three times, and nothing for a repeat', async () => {
    const rig = createRig();
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const puts = vi.spyOn(rig.store, 'put');
    await rig.upload(app).finally(() => vi.useRealTimers());
    expect(puts.mock.calls.filter(([key]) => key.startsWith('builds/'))).toHaveLength(3);
    puts.mockClear();
    await rig.build(app);
    expect(puts).not.toHaveBeenCalled();
  });

  it('shows the stage of a long build, and answers 202 when the wait runs out', async () => {
    const rig = createRig();
    const slow = archive('hold');
    expect((await rig.post('/upload?wait=0.05', slow)).status).toBe(202);
    await eventually(() => rig.json(`/build/${digest(slow)}`)).toMatchObject({
      status: 'translating',
      stage: 'compile',
    });
  });

  it('reads a body that comes in pieces with no length', async () => {
    const large = archive('pieces', { 'data.bin': crypto.getRandomValues(new Uint8Array(60_000)) });
    const pieces = Array.from({ length: 100 }, (_, index) => large.subarray(index * 1000, (index + 1) * 1000));
    const response = await createRig().upload(ReadableStream.from(pieces), { duplex: 'half' });
    expect(await response.json()).toMatchObject({ hash: digest(large), status: 'ready' });
  });
});

describe('a failed build', () => {
  it('is 422 with its diagnostics, except as a record', async () => {
    const rig = createRig();
    const broken = archive('broken');
    const diagnostics = [{ code: 'undefined_symbol', symbol: 'f' }];
    for (const response of [await rig.upload(broken), await rig.request(`/artifact/${digest(broken)}/wasm`)]) {
      expect(await response.json()).toMatchObject({
        status: 422,
        code: 'build_failed',
        hash: digest(broken),
        diagnostics,
      });
    }
    const record = await rig.request(`/build/${digest(broken)}`);
    expect([record.status, (await record.json()).status]).toEqual([200, 'failed']);
  });

  it('is tried again only under a new toolchain, if the fault is its own', async () => {
    let toolchain = 'toolchain-1';
    const rig = createRig({}, { translator: () => ({ toolchain }) });
    await rig.upload(archive('broken'));
    expect(await problemOf(rig.post('/upload', archive('broken')))).toBe('422 build_failed');
    expect(rig.compiler.requests).toHaveLength(1);
    toolchain = 'toolchain-2';
    await rig.upload(archive('broken'));
    expect(rig.compiler.requests).toHaveLength(2);
  });

  it('is tried again once its missing package may have come', async () => {
    const rig = createRig();
    const user = archive('user', needs('name: lib, major: 1'));
    expect((await (await rig.upload(user)).json()).diagnostics[0].code).toBe('missing_package');
    await rig.publish('lib_1.0.0.ne', archive('library'));
    expect(await rig.build(user)).toMatchObject({ attempts: 2, diagnostics: [], dependencies: [{ name: 'lib' }] });
  });

  it('does not show the text of a fault in the translator', async () => {
    const rig = createRig();
    vi.spyOn(rig.compiler, 'compile').mockRejectedValueOnce(new Error('/secret/path'));
    const text = await (await rig.upload(app)).text();
    expect(text).toContain('internal_error');
    expect(text).not.toContain('secret');
    await rig.build(app);
  });
});

describe('a bad request names its cause, and stores nothing', () => {
  const typed = (type) => ({ headers: { 'content-type': type } });
  const form = (...fields) => {
    const data = new FormData();
    for (const [name, value] of fields) data.append(name, value);
    return data;
  };
  const file = new Blob([app]);
  const multipart = typed('multipart/form-data; boundary=b');

  it.each([
    ['no body', undefined, {}, '400 missing_upload'],
    ['an empty file', formWith('main.ne', new Uint8Array()), {}, '400 missing_upload'],
    ['not a zip', 'plain words', {}, '400 not_a_zip'],
    ['cut short', app.subarray(0, -30), {}, '400 truncated_archive'],
    ['the wrong field', form(['file', file]), {}, '400 wrong_form_field'],
    ['two files', form(['app', file], ['app', file]), {}, '400 wrong_form_field'],
    ['a name with no @', form(['app', 'main.ne']), {}, '400 wrong_form_field'],
    ['no boundary', app, typed('multipart/form-data'), '400 invalid_multipart'],
    ['another boundary', app, multipart, '400 invalid_multipart'],
    [
      'no closing boundary',
      '--b\r\nContent-Disposition: form-data; name="app"\r\n\r\nPK',
      multipart,
      '400 invalid_multipart',
    ],
    [
      'curl -d',
      app.filter((byte) => ![0, 10, 13].includes(byte)),
      typed('application/x-www-form-urlencoded'),
      '400 mangled_body',
    ],
    ['an encoded body', app, { headers: { 'content-encoding': 'gzip' } }, '415 encoded_upload'],
    ['less than its length', app, { headers: { 'content-length': '5000' } }, '400 incomplete_upload'],
    ['a length past the limit', app, { headers: { 'content-length': '99999999999' } }, '413 upload_too_large'],
    ['more than its length', new Uint8Array(10_001), { headers: { 'content-length': '5' } }, '413 upload_too_large'],
    ['a large file in a form', formWith('main.ne', new Uint8Array(10_001)), {}, '413 upload_too_large'],
  ])('%s', async (_, body, init, expected) => {
    const rig = createRig({ NE_MAX_UPLOAD_BYTES: '10000' }, { idle: true });
    expect(await problemOf(rig.post('/upload', body, init))).toBe(expected);
    expect(await rig.keys('')).toEqual([]);
  });

  it('stops reading an endless body at the limit', async () => {
    let sent = 0;
    const endless = new ReadableStream({
      pull(controller) {
        sent += 1000;
        controller.enqueue(new Uint8Array(1000));
      },
    });
    const rig = createRig({ NE_MAX_UPLOAD_BYTES: '10000' });
    const response = await rig.upload(endless, { duplex: 'half' });
    expect((await response.json()).detail).toContain('NE_MAX_UPLOAD_BYTES');
    expect(sent).toBeLessThan(15_000);
  });

  it('takes a file of exactly the limit, raw or in a form', async () => {
    const rig = createRig({ NE_MAX_UPLOAD_BYTES: String(app.length) });
    expect((await rig.upload(formWith('main.ne', app))).status).toBe(200);
    expect((await rig.upload(app, typed('application/x-www-form-urlencoded'))).status).toBe(200);
  });

  it.each([
    ['POST', '/upload?wait=soon', '400 invalid_request'],
    ['GET', '/build/abc', '400 invalid_request'],
    ['GET', '/artifact/abc/wasm', '400 invalid_request'],
    ['GET', '/artifact/%ff%00@1/wasm', '404 package_not_found'],
    ['GET', '/package/..%2fbuilds', '404 package_not_found'],
    ['GET', `/build/${'0'.repeat(64)}`, '404 build_not_found'],
    ['GET', '/no/such/thing/here', '404 route_not_found'],
    ['PUT', '/upload', '405 method_not_allowed'],
  ])('%s %s', async (method, path, expected) => {
    expect(await problemOf(createRig().request(path, { method }))).toBe(expected);
  });
});
