// The real jobs, board and queue, with compilers that only take time. tests/faults/spreading.test.ts has the real ones.
import { randomUUID } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { ModelCompiler, sleep } from '#load-tests/simulation/model-compiler';
import { NeError } from '#shared/errors/ne-error';
import { outage } from '#shared/errors/outage';
import { handleDelivery } from '#translator/jobs/handle-delivery';
import { Board, OFFERS_PREFIX } from '#translator/jobs/spread/board';
import { FleetMember } from '#translator/jobs/spread/fleet-member';
import { as, createRig, digest, eventually } from './rig.ts';
import { archive, standInCompiler } from './stand-in-compiler.ts';

const large = archive('large');
const PIECES = 24;
const piece = (_, index) => ({ target: 'arm64', ms: 1, estimateMs: 200 + index, packedBytes: 8, resultBytes: 0 });
const trace = { pieces: Array.from({ length: PIECES }, piece), linkMs: {}, ownMs: 0 };
const never = () => new Promise(() => {});

function fleetRig(env = {}) {
  const rig = createRig({ NE_WORKERS: '1', ...env }, { idle: true });
  const results = new Set();
  const cache = { has: async (key) => results.has(key), add: (key) => results.add(key), flush: async () => {} };
  const sends = vi.spyOn(rig.queue, 'send');

  /** Only an upload that says `large` has pieces. `execute` stands for compiling one. */
  function translator(execute = () => sleep(1), { toolchain = 'toolchain-1', helpSeconds = undefined } = {}) {
    const [model, plain] = [new ModelCompiler(trace, 1, cache), standInCompiler(toolchain)];
    model.execute = vi.fn(execute);
    const stopped = new Promise((_, reject) => rig.context.abandon.addEventListener('abort', reject));
    stopped.catch(() => {});
    const compiler = {
      ...plain,
      perform: (packed) => Promise.race([model.perform(packed), stopped]),
      async compile(request) {
        const isLarge = Buffer.from(request.modules[0].bytes).includes('large');
        if (isLarge) await Promise.race([model.build(request.onWork), stopped]);
        return plain.compile(request);
      },
    };
    const parts = { compiler, fleet: new FleetMember(cache, rig.settings, helpSeconds) };
    return { ...parts, executed: model.execute.mock.calls, start: () => rig.start(parts) };
  }

  /** Starts the large build on a translator whose first piece lasts until `release()`, and waits for its offers. */
  async function begin(init, execute = () => sleep(1)) {
    const gate = Promise.withResolvers();
    const own = translator((each) => gate.promise.then(() => execute(each)));
    own.start();
    await rig.post('/upload', large, init);
    await eventually(() => invitations().length).toBeGreaterThan(0);
    return { ...own, release: gate.resolve };
  }

  async function ended() {
    const record = await rig.json(`/build/${digest(large)}?wait=60`);
    await eventually(() => rig.keys(OFFERS_PREFIX)).toEqual([]);
    return record;
  }
  const invitations = () => sends.mock.calls.flatMap(([job]) => (job.kind === 'help' ? [job] : []));
  const deliver = (to, job, fields = {}) =>
    handleDelivery({ ...rig.context, ...to }, { job, attempt: 1, dead: false, acknowledge: async () => {}, ...fields });
  return { ...rig, results, sends, translator, begin, ended, invitations, deliver };
}

it('has another translator compile pieces, once, and says so in the record and the metrics', async () => {
  const rig = fleetRig();
  const own = await rig.begin();
  const helper = rig.translator();
  helper.start();
  // The build keeps the piece that it is on and, once that is due to end, one more.
  await eventually(() => helper.executed.length).toBeGreaterThanOrEqual(PIECES - 2);
  await eventually(() => rig.keys(OFFERS_PREFIX)).toEqual([]);
  own.release();
  const { status, spread } = await rig.ended();
  const helped = helper.executed.length;
  expect([status, own.executed.length + helped]).toEqual(['ready', PIECES]);
  expect(spread).toMatchObject({ pieces: PIECES, helped, takenOver: 0 });
  expect(await (await rig.request('/metrics')).text()).toContain(`ne_spread_pieces_total{by="helper"} ${helped}`);
});

it('ends on a fleet of one, having offered little', async () => {
  const rig = fleetRig();
  const own = await rig.begin();
  expect(await rig.keys(OFFERS_PREFIX)).toHaveLength(4);
  own.release();
  expect(await rig.ended()).toMatchObject({ status: 'ready', spread: { helped: 0, helpers: 0 } });
  expect(own.executed).toHaveLength(PIECES);
  await rig.drained();
});

it('takes over what a helper never finishes', async () => {
  const rig = fleetRig();
  const own = await rig.begin();
  const helper = rig.translator(never);
  void rig.deliver(helper, rig.invitations()[0]);
  // One more batch is offered once the first is seen to be taken.
  await eventually(async () => (await rig.keys(OFFERS_PREFIX)).length).toBeGreaterThan(4);
  own.release();
  const { status, spread } = await rig.ended();
  expect([status, own.executed.length, spread.helped]).toEqual(['ready', PIECES, 0]);
  expect(spread.takenOver).toBeGreaterThan(0);
});

it('fails with the diagnostic of a piece that crashes, and no message is tried again', async () => {
  const rig = fleetRig();
  const crash = async (each) => {
    if (each === trace.pieces[1]) throw new NeError('worker_crashed', 'LLVM crashed.');
  };
  const own = await rig.begin(undefined, crash);
  const helper = rig.translator(crash);
  expect(await rig.deliver(helper, rig.invitations()[0])).toBe('done');
  expect(helper.executed.map(([each]) => trace.pieces.indexOf(each))).toContain(1);
  own.release();
  expect(await rig.ended()).toMatchObject({ status: 'failed', diagnostics: [{ code: 'worker_crashed' }] });
  await rig.drained();
});

it('spends one read on a stale invitation, and none on one that does not suit', async () => {
  const rig = fleetRig();
  const job = { kind: 'help', owner: 'local', hash: digest(large), toolchain: 'toolchain-1', board: randomUUID() };
  const calls = ['get', 'head', 'put', 'list', 'delete'].map((name) => vi.spyOn(rig.store, name));
  const count = () => calls.reduce((sum, { mock }) => sum + mock.calls.length, 0);
  expect([await rig.deliver(rig.translator(), job), count()]).toEqual(['done', 1]);

  const board = new Board(rig.store, job.board);
  await board.post(board.newKey(), [new Uint8Array(8)]);
  const before = count();
  const outcomes = [
    await rig.deliver(rig.translator(undefined, { toolchain: 'toolchain-2' }), job),
    await rig.deliver(rig.translator(), job, { attempt: 2 }),
    await rig.deliver(rig.translator(), job, { dead: true }),
    await rig.deliver({}, job),
  ];
  expect([outcomes, count(), rig.results.size]).toEqual([Array(4).fill('done'), before, 0]);
});

it('gives a batch to one of two helpers, and its invitation back when a helper’s time is up', async () => {
  const rig = fleetRig();
  const own = await rig.begin();
  const [job] = rig.invitations();
  const helpers = [1, 2].map(() => rig.translator(() => sleep(30), { helpSeconds: 0.02 }));
  await Promise.all(helpers.map((helper) => rig.deliver(helper, { ...job, owner: 'marked' })));
  const done = helpers.flatMap(({ executed }) => executed.map(([each]) => each));
  expect(new Set(done).size).toBe(done.length);
  expect(rig.invitations().filter(({ owner }) => owner === 'marked')).toHaveLength(2);
  own.release();
  await rig.ended();
});

it('sends nothing for a small build, or with NE_MAX_HELPERS=0, and keeps to that cap', async () => {
  for (const [cap, source] of [
    ['32', archive('small')],
    ['0', large],
  ]) {
    const rig = fleetRig({ NE_MAX_HELPERS: cap });
    rig.translator().start();
    expect((await rig.build(source)).spread).toBeUndefined();
    expect(rig.sends).toHaveBeenCalledOnce();
  }
  const rig = fleetRig({ NE_MAX_HELPERS: '2' });
  const own = await rig.begin();
  const helpers = [1, 2, 3].map(() => rig.translator(never));
  for (const helper of helpers) void rig.deliver(helper, rig.invitations()[0]);
  await sleep(600);
  expect(helpers.filter(({ executed }) => executed.length > 0)).toHaveLength(2);
  own.release();
  expect((await rig.ended()).spread.helpers).toBe(2);
});

it('keeps no upload waiting while every translator has a large build or helps with one', async () => {
  const rig = fleetRig({ NE_TOKENS: 'big:1,small:2' });
  await rig.begin(as('1'));
  const helper = rig.translator(never);
  helper.start();
  await eventually(() => helper.executed).toHaveLength(1);
  for (const secret of ['1', '2']) expect((await rig.upload(archive(`small ${secret}`), as(secret))).status).toBe(200);
});

it.each(['put', 'list', 'delete'])('ends although every %s of an offer fails', async (call) => {
  const rig = fleetRig();
  const real = rig.store[call].bind(rig.store);
  const fails = vi.fn(() => {
    throw outage('store', { code: 'EIO' });
  });
  const broken = call === 'list' ? fails : async () => fails();
  vi.spyOn(rig.store, call).mockImplementation((key, ...rest) =>
    key.startsWith(OFFERS_PREFIX) ? broken() : real(key, ...rest),
  );
  for (const _ of [1, 2]) rig.translator(() => sleep(20)).start();
  await rig.build(large);
  expect(fails).toHaveBeenCalled();
});
