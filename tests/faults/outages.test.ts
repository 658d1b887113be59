import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { archive } from '../service/stand-in-compiler.ts';
import { deploy, hashOf, until } from './deployment.ts';

const source = archive('app');
const IMPATIENT = { NE_AWS_TIMEOUT_MS: '1200' };

async function expectOutage(request, code) {
  const reply = await request;
  expect([reply.status, (await reply.json()).code]).toEqual([503, code]);
  expect(Number(reply.headers.get('retry-after'))).toBeGreaterThan(0);
}

describe.concurrent.for([500, 'hang'])('while calls meet %s', (mishap) => {
  it('answers 503 for S3, and takes the upload afterwards', async (context) => {
    const site = await deploy('aws', context, IMPATIENT);
    site.proxy.interfere = ({ service }) => (service === 's3' ? mishap : undefined);
    await Promise.all([
      expectOutage(site.upload(source), 'store_unavailable'),
      expectOutage(site.request(`/build/${hashOf(source)}`), 'store_unavailable'),
      expectOutage(site.request(`/artifact/${hashOf(source)}/wasm`), 'store_unavailable'),
      expectOutage(site.request('/health'), 'service_unhealthy'),
    ]);

    site.proxy.interfere = () => undefined;
    await site.addTranslator();
    await until(async () => expect((await site.upload(source, '?wait=60')).status).toBe(200));
    await until(async () => expect((await site.request('/health')).status).toBe(200));
  });

  it('answers 503 for SQS, and builds the stored source although its message was never sent', async (context) => {
    const site = await deploy('aws', context, IMPATIENT);
    site.proxy.interfere = ({ service }) => (service === 'sqs' ? mishap : undefined);
    // On a busy machine the short time-out can strike a sound S3 first.
    await until(() => expectOutage(site.upload(source), 'queue_unavailable'));
    await expectOutage(site.request('/health'), 'service_unhealthy');
    expect([(await site.record(source)).status, await site.queue.depth()]).toEqual(['queued', 0]);

    site.proxy.interfere = () => undefined;
    await site.addTranslator();
    expect((await site.ended(source)).status).toBe('ready');
  });
});

describe.concurrent('a translator', () => {
  it.for([
    ['reading the source', ({ key }) => key.startsWith('sources/')],
    ['storing programs', ({ key }) => key.startsWith('blobs/')],
    ['storing the outcome', ({ action, body }) => action === 'PUT' && body.includes('"status":"ready"')],
    ['everything', ({ service }) => service === 's3'],
  ])('retries a job, past the dead-letter queue, while S3 fails at %s', async ([, fails], context) => {
    const site = await deploy('aws', context, { NE_MAX_DELIVERIES: '2', NE_RESEND_SECONDS: '600' });
    await site.upload(source);
    site.proxy.interfere = (call) => (fails(call) ? 500 : undefined);
    await site.addTranslator();
    const handlesDeadLetter = ({ action, body }) => /Delete|Change/.test(action) && body.includes('-dead');
    await until(() => expect(site.proxy.calls.some(handlesDeadLetter)).toBe(true));
    expect((await site.record(source)).status).toMatch(/queued|translating/);

    site.proxy.interfere = () => undefined;
    expect((await site.ended(source)).status).toBe('ready');
    await site.expectPrograms(source);
  });

  it('is replaced when S3 goes away in mid-build, so that it cannot even hand back its lease', async (context) => {
    const site = await deploy('aws', context, { NE_MAX_DELIVERIES: '1', NE_RESEND_SECONDS: '600' });
    await site.upload(source);
    let isDown = false;
    site.proxy.interfere = ({ service, key }) => {
      isDown ||= key.startsWith('blobs/');
      return isDown && service === 's3' ? 500 : undefined;
    };
    const translator = site.addVictim('translator', '^$');
    await until(() => expect(isDown).toBe(true));
    expect(await translator.stop()).toBe(0);
    expect((await site.record(source)).status).toBe('translating');

    site.proxy.interfere = () => undefined;
    await site.addTranslator();
    expect((await site.ended(source)).status).toBe('ready');
  });

  it('builds once when SQS is away from the first receipt to the acknowledgement', async (context) => {
    const site = await deploy('aws', context, { NE_LEASE_SECONDS: '2' });
    const held = archive('hold');
    const compiler = await site.addTranslator();
    await site.upload(held);
    await until(() => expect(compiler.requests).toHaveLength(1));
    site.proxy.interfere = ({ service }) => (service === 'sqs' ? 500 : undefined);
    compiler.release();
    expect((await site.ended(held)).status).toBe('ready');
    await until(() =>
      expect(site.proxy.calls.filter(({ action }) => action === 'DeleteMessage').length).toBeGreaterThan(2),
    );

    site.proxy.interfere = () => undefined;
    await site.settled();
    expect(compiler.requests).toHaveLength(1);
  });

  it('ends every accepted upload ready when calls are slow, fail, or lose their replies by turns', async (context) => {
    const site = await deploy('aws', context, { NE_LEASE_SECONDS: '3' });
    const fates = [undefined, 500, undefined, 'lose-reply', undefined, 'cut-body', undefined];
    let turn = 0;
    site.proxy.interfere = () => sleep(turn % 30, fates[turn++ % fates.length]);
    await Promise.all([site.addTranslator(), site.addTranslator()]);
    const sources = Array.from({ length: 6 }, (_, index) => archive(`app ${index}`));
    const uploadWithRetries = async (upload) => {
      let status = 503;
      while (status === 503) ({ status } = await site.upload(upload));
      expect([200, 202]).toContain(status);
      expect((await site.ended(upload)).status).toBe('ready');
    };
    await Promise.all(sources.map(uploadWithRetries));

    site.proxy.interfere = () => undefined;
    for (const upload of sources) await site.expectPrograms(upload);
  });
});
