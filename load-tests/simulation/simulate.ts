// Runs the service's own code for offering and helping, on a clock of the simulation's, with a model of all else.
import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import type { Spread } from '#shared/builds/build-record';
import { createLog } from '#shared/log';
import { Metrics } from '#shared/metrics';
import type { HelpJob } from '#shared/queue/queue';
import { parseSettings } from '#shared/settings';
import { TargetOrder } from '#translator/compiler/target-order';
import { type FleetContext, FleetMember, LAMBDA_HELP_SECONDS } from '#translator/jobs/spread/fleet-member';
import { helpJob } from '#translator/jobs/spread/help';
import { Spreader } from '#translator/jobs/spread/spreader';
import { ASSUMED } from './assumptions.ts';
import { type Fleet, ModelCloud } from './model-cloud.ts';
import { ModelCompiler } from './model-compiler.ts';
import type { Trace, TracedPiece } from './trace.ts';

export interface Simulated {
  seconds: number;
  dollars: number;
  spread: Spread | undefined;
  /** What takes the largest part of the time. */
  limit: string;
}

const TICK_MS = 2;

export async function simulate(trace: Trace, fleet: Fleet): Promise<Simulated> {
  mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  try {
    const { workers, bookkeeping } = ASSUMED;
    const settings = parseSettings({ NE_WORKERS: workers, NE_MAX_HELPERS: 2 * fleet.translators });
    const common = { settings, log: createLog('warn'), metrics: new Metrics() };
    const startTranslator = (): [FleetContext & { fleet: FleetMember }, ModelCompiler] => {
      const cache = cloud.cacheFor(trace);
      const model = new ModelCompiler(trace, workers, cache);
      const compiler = { toolchain: 'model', perform: (packed: Uint8Array) => model.perform(packed) };
      const member = new FleetMember(cache, settings, LAMBDA_HELP_SECONDS);
      return [{ ...common, store: cloud.store, queue: cloud.queue, compiler, fleet: member }, model];
    };
    const cloud: ModelCloud = new ModelCloud(fleet, () => {
      const [context] = startTranslator();
      return async (job) => {
        const verdict = await helpJob(context, job as HelpJob, { attempt: 1, dead: false });
        if (verdict === 'requeue') await cloud.queue.send(job);
      };
    });

    const [context, model] = startTranslator();
    const spreader = new Spreader(context, context.fleet, { hash: 'model', owner: 'model' }, new TargetOrder());
    let ms = 0;
    const building = cloud.invoke(async () => {
      for (let count = 0; count < bookkeeping.gets; count++) await cloud.read();
      await model.build((piece) => spreader.add(piece));
      for (let count = 0; count < bookkeeping.puts; count++) await cloud.write();
      ms = Date.now();
      await spreader.close();
    });
    while (!cloud.isQuiet) {
      mock.timers.tick(TICK_MS);
      await setImmediate();
      cloud.dispatch();
    }
    await building;
    return { seconds: ms / 1000, dollars: cloud.dollars, spread: spreader.spread, limit: limitOf(trace, fleet, ms) };
  } finally {
    mock.timers.reset();
  }
}

/** Splits the time into what no fleet can share, what this fleet has shared, and the rest. */
function limitOf({ pieces, linkMs, ownMs }: Trace, { translators, isWarm }: Fleet, ms: number): string {
  const allMs = pieces.reduce((sum, piece) => sum + piece.ms, 0);
  const shared = allMs / (translators * ASSUMED.workers);
  const slowestModule = Math.max(...pieces.map((piece) => (piece.target ? 0 : piece.ms)));
  const waitOf = ({ after }: TracedPiece): number =>
    after === 'all' ? slowestModule : after === undefined ? 0 : (pieces[after]?.ms ?? 0);
  const chain = Math.max(...pieces.map((piece) => waitOf(piece) + piece.ms));
  const parts: [string, number][] = [
    chain > shared ? ['the largest module, and then one piece of it', chain] : ['processor time', shared],
    ['linking and bundling', Math.max(...Object.values(linkMs)) + ownMs],
  ];
  const rest = ms - parts.reduce((sum, [, part]) => sum + part, 0);
  parts.push([isWarm ? 'finding helpers, and S3' : 'cold starts', rest]);
  const [name, most] = parts.reduce((a, b) => (b[1] > a[1] ? b : a));
  return `${name}, ${Math.round((100 * most) / ms)}%`;
}
