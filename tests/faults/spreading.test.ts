// One large build over real translators, with LLVM, on S3 and SQS. However it is shared out, it gives the same files.
import { beforeAll, expect, it, vi } from 'vitest';
import { startChild } from '#edge/rehearsal/child-process';
import { startTranslatorProcess, TRANSLATOR_ENTRY, toolchainEnvironment } from '#edge/rehearsal/translator-process';
import { OFFERS_PREFIX } from '#translator/jobs/spread/board';
import { pack } from '../support/pack.ts';
import { lua } from '../support/third-party.ts';
import { deploy, newFolder, until } from './deployment.ts';
import { startLambdaHost } from './lambda-host.ts';

const SETTINGS = { NE_LEASE_SECONDS: '6', NE_RESEND_SECONDS: '2', NE_SWEEP_SECONDS: '', NE_WORKERS: '1' };
const MANIFEST = { 'manifest.yaml': '- dependency: {name: libc, major: 1}\n' };
const source = pack(await lua.modules(), MANIFEST);

const addTranslator = async (site, settings = {}) =>
  site.adopt(await startTranslatorProcess({ ...site.env, NE_DATA_DIR: newFolder(), ...settings }));
const isOffer = ({ action, key }) => action === 'PUT' && key.startsWith(OFFERS_PREFIX);
const isInvitation = ({ action, body }) => action === 'SendMessage' && body.includes('help');
const digestsOf = ({ artifacts, bundles }) =>
  [artifacts, bundles].map((files) =>
    Object.fromEntries(Object.entries(files).map(([name, { sha256 }]) => [name, sha256])),
  );

async function ended(site, upload = source) {
  const hasEnded = async () => expect((await site.record(upload)).status).toMatch(/ready|failed/);
  await vi.waitFor(hasEnded, { timeout: 170_000, interval: 500 });
  return site.record(upload);
}

let alone: unknown;
beforeAll(async () => {
  const cleanUps = [];
  const site = await deploy('aws', { onTestFinished: (cleanUp) => cleanUps.push(cleanUp) }, SETTINGS);
  try {
    await addTranslator(site, { NE_MAX_HELPERS: '0' });
    await site.upload(source);
    alone = digestsOf(await ended(site));
    expect(site.proxy.calls.filter(isOffer)).toEqual([]);
  } finally {
    await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
  }
});

async function expectSameFiles(site) {
  const record = await ended(site);
  expect([record.status, digestsOf(record)]).toEqual(['ready', alone]);
  return record;
}

/** Resolves once a helper has taken its second batch, and has looked for a piece in the cache before compiling it. */
async function inMidPiece(site) {
  const translators = await Promise.all([addTranslator(site), addTranslator(site)]);
  const reached = Promise.withResolvers();
  let taken = 0;
  site.proxy.interfere = (call) => {
    if (isOffer(call) && call.body.toString() === 'taken') taken++;
    else if (taken >= 2 && call.action === 'GET' && /^cache\/\w+$/.test(call.key)) setTimeout(reached.resolve, 20);
  };
  await site.upload(source);
  await reached.promise;
  const holder = Number.parseInt((await site.record(source)).lease.translator, 10);
  const {
    true: [own],
    false: [helper],
  } = Object.groupBy(translators, ({ process }) => process.pid === holder);
  return { own, helper };
}

it('when a helper is killed', async (context) => {
  const site = await deploy('aws', context, SETTINGS);
  await (await inMidPiece(site)).helper.stop('SIGKILL');
  const { attempts, spread } = await expectSameFiles(site);
  expect([attempts, spread.takenOver > 0]).toEqual([1, true]);
  await site.settled();
  await until(async () => expect(await site.keys(OFFERS_PREFIX)).toEqual([]));
});

it('when the build’s own translator is killed', async (context) => {
  const site = await deploy('aws', context, SETTINGS);
  await (await inMidPiece(site)).own.stop('SIGKILL');
  expect((await expectSameFiles(site)).attempts).toBe(2);
  await site.settled();
});

it('when invitations are lost and repeated, and offers and results are lost and damaged', async (context) => {
  const site = await deploy('aws', context, SETTINGS);
  await Promise.all([addTranslator(site), addTranslator(site)]);
  let [invitations, offers, results] = [0, 0, 0];
  site.proxy.interfere = async (call) => {
    // Refused at all three of the client's attempts, the first round never reaches the queue.
    if (isInvitation(call)) return invitations++ < 12 ? 500 : invitations % 3 === 0 ? 'lose-reply' : undefined;
    if (isOffer(call)) return call.body.length > 5 && offers++ % 5 === 1 ? 403 : undefined;
    if (call.action === 'GET' && call.key.startsWith('cache/') && !call.key.startsWith(OFFERS_PREFIX)) {
      const bytes = await (await site.store.get(call.key))?.bytes();
      if (bytes && results++ % 4 === 0) await site.store.put(call.key, bytes.with(-1, bytes.at(-1) ^ 1));
    }
    return undefined;
  };
  await site.upload(source);
  const { spread } = await expectSameFiles(site);
  expect([spread.helped > 0, spread.takenOver > 0]).toEqual([true, true]);
  await site.settled();
});

it('fails for a piece that crashes LLVM with the usual diagnostic, and both translators go on', async (context) => {
  const site = await deploy('aws', context, SETTINGS);
  const translators = await Promise.all([addTranslator(site), addTranslator(site)]);
  const clash = 'target triple = "x86_64-unknown-linux-gnu"\n@clash = global i8 1, section "clash"\n';
  const library = pack(await lua.libraryModules(), { ...MANIFEST, 'clash.ll': clash });
  await site.upload(library);
  const { diagnostics, attempts, spread } = await ended(site, library);
  expect(diagnostics).toMatchObject([{ code: 'worker_crashed', file: 'clash.ll' }]);
  expect([attempts, spread.offered > 0]).toEqual([1, true]);
  await site.settled();
  for (const { url } of translators) expect(await (await fetch(`${url}/metrics`)).text()).not.toContain('"retry"');
});

it('on Lambda', async (context) => {
  const site = await deploy('aws', context, SETTINGS);
  const hosts = [await startLambdaHost(site.env), await startLambdaHost(site.env)];
  for (const host of hosts) {
    const env = {
      ...toolchainEnvironment(),
      ...site.env,
      AWS_LAMBDA_RUNTIME_API: host.address,
      NE_DATA_DIR: newFolder(),
    };
    site.adopt(startChild(TRANSLATOR_ENTRY, env));
    context.onTestFinished(host.close);
  }
  await Promise.all(hosts.map((host) => host.invoke({ Records: [] })));
  await site.upload(source);
  const failures = [];
  const serve = async (host) => {
    while ((await site.record(source)).status.match(/queued|translating/)) {
      failures.push(...(await host.deliver(site.env.NE_SQS_QUEUE_URL)));
    }
  };
  await Promise.all(hosts.map(serve));
  expect((await expectSameFiles(site)).spread.helped).toBeGreaterThan(0);
  expect(failures).toEqual([]);
});
