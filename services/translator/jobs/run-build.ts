import type { StoredBuild } from '#shared/builds/stored-build';
import { stateOf, type Turn } from '#shared/builds/target-states';
import { NeError } from '#shared/errors/ne-error';
import { TargetOrder } from '../compiler/target-order.ts';
import type { JobContext } from './job-context.ts';
import type { Lease } from './lease.ts';
import { type Product, produceFurther, produceMain, type Watch } from './produce.ts';
import { Spreader } from './spread/spreader.ts';
import { explainFailure, isOutage } from './translate-build.ts';

const MOST_DIAGNOSTICS = 500;

/**
 * Translates a claimed turn and stores its outcome: the blobs, then the record that names them. Returns undefined if
 * the lease was lost. After an outage, or when told to abandon, it hands the turn back and rejects.
 */
export async function runBuild(context: JobContext, lease: Lease): Promise<StoredBuild | undefined> {
  const signal = context.abandon ? AbortSignal.any([lease.lost, context.abandon]) : lease.lost;
  const { turn } = lease;
  const { hash, attempts, ticket } = lease.build;
  context.log.debug({ hash, turn, attempts }, 'translating');
  const order = new TargetOrder();
  const { fleet, settings } = context;
  const spreader =
    fleet && settings.maxHelpers > 0 ? new Spreader(context, fleet, { hash, owner: ticket.owner }, order) : undefined;
  const watch: Watch = {
    signal,
    order,
    onStage: (stage) => lease.enter(stage),
    onWait: (progress) => lease.waitFor(progress),
    onWork: spreader && ((piece) => spreader.add(piece)),
  };
  try {
    const producing =
      turn === 'main' ? produceMain(context, lease, watch) : produceFurther(context, lease, turn, watch);
    const { outcome, join } = await producing.catch((error: unknown): Product => {
      if (signal.aborted || (isOutage(error) && !lacksOwnToolchain(turn, error))) throw error;
      const { diagnostics } = explainFailure(context, hash, error);
      return { outcome: { status: 'failed', diagnostics: diagnostics.slice(0, MOST_DIAGNOSTICS) } };
    });
    const build = await lease.finish(
      { ...outcome, toolchain: context.compiler.toolchain, spread: spreader?.spread },
      join,
    );
    if (build) reportOutcome(context, build, turn);
    return build;
  } catch (error) {
    if (lease.lost.aborted) return undefined;
    await lease.release().catch(() => undefined);
    throw error;
  } finally {
    lease.close();
    await spreader?.close();
  }
}

/** A further target's part of the toolchain may never come, on a translator that is otherwise well. Whoever asked is told. */
function lacksOwnToolchain(turn: Turn, error: unknown): boolean {
  return turn !== 'main' && error instanceof NeError && error.code === 'toolchain_unavailable';
}

export function reportOutcome({ log, metrics }: JobContext, build: StoredBuild, turn: Turn): void {
  const { hash, owner, cache, attempts } = build;
  const { status, timings = {}, diagnostics, spread } = stateOf(build, turn) ?? build;
  const code = status === 'failed' ? diagnostics?.find(({ severity }) => severity === 'error')?.code : undefined;
  if (spread) {
    metrics.pieces.inc({ by: 'helper' }, spread.helped);
    metrics.pieces.inc({ by: 'take_over' }, spread.takenOver);
    metrics.pieces.inc({ by: 'self' }, spread.pieces - spread.helped - spread.takenOver);
  }
  if (turn !== 'main') {
    log.info({ hash, owner, target: turn, status, code, timings, spread }, 'target finished');
    metrics.furtherTargets.inc({ target: turn, status });
    return;
  }
  log.info({ hash, owner, status, code, attempts, timings, cache, spread }, 'build finished');
  metrics.builds.inc({ status });
  metrics.modules.inc({ result: 'hit' }, cache.hits);
  metrics.modules.inc({ result: 'miss' }, cache.misses);
  for (const [stage, milliseconds] of Object.entries(timings))
    metrics.stageSeconds.observe({ stage }, milliseconds / 1000);
}
