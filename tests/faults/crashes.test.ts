import { describe, expect, it, vi } from 'vitest';
import { archive } from '../service/stand-in-compiler.ts';
import { deploy, hashOf, KINDS, until } from './deployment.ts';

const source = archive('app');

// Every step is tried on the embedded store and queue. On AWS, so are those at which SQS's own behaviour decides.
const ON_AWS = ['before send', 'after receive', 'after put builds/.* ready'];

describe.concurrent.for(KINDS)('%s', (kind) => {
  const steps = (all) => all.filter(([step]) => kind === 'embedded' || ON_AWS.includes(step));

  it.for(
    steps([
      ['after put sources/', false],
      ['before put builds/', false],
      ['before send', true],
      ['after send', true],
    ]),
  )('kill -9 of the API %s', async ([step, recorded], context) => {
    const site = await deploy(kind, context);
    const api = site.addVictim('api', step);
    await expect(fetch(`${await api.line(/^http/)}/upload`, { method: 'POST', body: source })).rejects.toThrow();
    expect(await api.exited).toBe('SIGKILL');

    const compiler = await site.addTranslator();
    // With a record it ends although nobody asks again. Without one there is no build, until the client tries again.
    if (!recorded) {
      expect((await site.request(`/build/${hashOf(source)}`)).status).toBe(404);
      expect((await site.upload(source)).ok).toBe(true);
    }
    expect((await site.ended(source)).status).toBe('ready');
    await site.expectPrograms(source);
    expect(compiler.requests).toHaveLength(1);
  });

  it.for(
    steps([
      ['after receive', 1],
      ['before compile', 1],
      ['after put blobs/', 1],
      ['before put builds/.* ready', 1],
      ['after put builds/.* ready', 0],
      ['after delete pending/', 0],
    ]),
  )('kill -9 of a translator %s', async ([step, compilesLeft], context) => {
    const site = await deploy(kind, context, { NE_RESEND_SECONDS: '600' });
    // Large enough to be compressed only after it is ready, which is one more stage to die in.
    const large = archive('size=40000');
    expect((await site.upload(large)).status).toBe(202);
    expect(await site.addVictim('translator', step).exited).toBe('SIGKILL');

    const compiler = await site.addTranslator();
    await site.settled();
    expect(await site.record(large)).toMatchObject({ status: 'ready', artifacts: { wasm: { br: expect.anything() } } });
    await site.expectPrograms(large);
    expect(compiler.requests).toHaveLength(compilesLeft);
  });

  it('keeps the first outcome when a stalled translator wakes after a take-over', async (context) => {
    const site = await deploy(kind, context);
    await site.upload(source);
    const otherBytes = { VICTIM_SIGNAL: 'SIGSTOP', VICTIM_TOOLCHAIN: 'another' };
    const stalled = site.addVictim('translator', 'before put builds/.* ready', otherBytes);
    await stalled.line(/reached/);
    await site.addTranslator();
    // A ready build's record still gains its compressed forms.
    await site.ended(source);
    await vi.waitFor(async () => expect(await site.record(source)).not.toHaveProperty('compressing'), 60_000);
    const first = await site.record(source);

    stalled.process.kill('SIGCONT');
    expect(await stalled.stop()).toBe(0);
    expect(await site.record(source)).toEqual(first);
    await site.expectPrograms(source);
  });

  it('fails a job that keeps killing its translator through the dead-letter queue, and no other', async (context) => {
    // With no resending, and too few deliveries to reach any other bound, only a dead letter can end it.
    const site = await deploy(kind, context, { NE_MAX_DELIVERIES: '2', NE_RESEND_SECONDS: '600' });
    const poison = archive('poison');
    for (const upload of [poison, source]) await site.upload(upload);

    let deaths = 0;
    const restartForEver = async () => {
      while ((await site.addVictim('translator', 'before compile.*poison').exited) === 'SIGKILL' && !done) deaths++;
    };
    let done = false;
    void restartForEver();
    const [poisoned, innocent] = await Promise.all([site.ended(poison), site.ended(source)]).finally(() => {
      done = true;
    });

    expect(poisoned).toMatchObject({ status: 'failed', diagnostics: [{ code: 'translator_crashed' }] });
    expect(deaths).toBeGreaterThanOrEqual(2);
    expect(deaths).toBeLessThan(6);
    expect(innocent.status).toBe('ready');
    expect((await site.request(`/artifact/${hashOf(poison)}/wasm`)).status).toBe(422);
    await site.settled();
  });

  it('builds once when a message comes many times, to two translators', async (context) => {
    const site = await deploy(kind, context, { NE_LEASE_SECONDS: '4' });
    const held = archive('hold');
    const repeat = () => site.queue.send({ kind: 'build', owner: 'local', hash: hashOf(held) });
    await Promise.all([site.upload(held), site.upload(held)]);
    await Promise.all([repeat(), repeat(), repeat()]);
    const compilers = [await site.addTranslator(), await site.addTranslator()];
    const compiles = () => compilers.flatMap(({ requests }) => requests).length;
    await until(() => expect(compiles()).toBeGreaterThan(0));
    await repeat();

    for (const compiler of compilers) compiler.release();
    await site.ended(held);
    await repeat();
    await site.settled();
    expect([compiles(), (await site.record(held)).attempts]).toEqual([1, 1]);
    await site.expectPrograms(held);
  });
});
