import { updateBuild } from '#shared/builds/build-store';
import { readRecord, type Versioned } from '#shared/builds/json-record';
import { buildKey } from '#shared/builds/store-layout';
import { awaitsRepair, type StoredBuild, storedBuildSchema } from '#shared/builds/stored-build';
import { nextTurn, withTurnEnded } from '#shared/builds/target-states';
import { errorDiagnostic } from '#shared/errors/ne-error';
import { completeBuild, endRepair } from './complete-build.ts';
import type { JobContext } from './job-context.ts';
import { Lease } from './lease.ts';
import { tenancyOf } from './lease-holder.ts';
import { reportOutcome, runBuild } from './run-build.ts';

/** `busy`: another translator has the build. `requeue`: it needs a new message, with a new count of deliveries or for its next turn. */
export type Verdict = 'done' | 'busy' | 'requeue';

/** A dead message fails its build only after this many crashes. One could be bad luck, and none means an outage. */
const CRASHES_WHEN_DEAD = 2;
/** This many fail it anyway, since a message that is sent again starts its count of deliveries afresh. */
const CRASHES_AT_MOST = 8;

/** Builds that have been in a crash run one at a time, so that the one to blame takes no other down a second time. */
let suspectsTurn: Promise<unknown> = Promise.resolve();

/** The message only points at the build. Its record says what is left to do. */
export async function buildJob(context: JobContext, hash: string, dead: boolean): Promise<Verdict> {
  const seen = await readRecord(context.store, buildKey(hash), storedBuildSchema);
  if (!seen) return 'done';
  const build = seen.value;
  if (!nextTurn(build)) {
    const givesUp = dead && awaitsRepair(build);
    if (givesUp) await endRepair(context, build, 'The repair was cut short too often.');
    return complete(context, givesUp ? { ...build, repair: undefined } : build);
  }
  if (tenancyOf(context, build) === 'held') return 'busy';

  const crashes = crashesOf(context, build);
  if (crashes >= (dead ? CRASHES_WHEN_DEAD : CRASHES_AT_MOST)) return complete(context, await condemn(context, seen));
  if (dead) return 'requeue';
  if (crashes === 0) return complete(context, await claimAndRun(context, seen));
  const turn = suspectsTurn.then(() => claimAndRun(context, seen));
  suspectsTurn = turn.catch(() => undefined);
  return complete(context, await turn);
}

function crashesOf(context: JobContext, build: StoredBuild): number {
  return build.interruptions + Number(tenancyOf(context, build) === 'orphaned');
}

async function claimAndRun(context: JobContext, seen: Versioned<StoredBuild>): Promise<StoredBuild | undefined> {
  context.abandon?.throwIfAborted();
  const lease = await Lease.claim(context, seen);
  return lease && runBuild(context, lease);
}

async function complete(context: JobContext, ended: StoredBuild | undefined): Promise<Verdict> {
  if (!ended) return 'busy';
  await completeBuild(context, ended);
  return nextTurn(ended) ? 'requeue' : 'done';
}

async function condemn(context: JobContext, seen: Versioned<StoredBuild>): Promise<StoredBuild | undefined> {
  const message = `${crashesOf(context, seen.value)} translators stopped while they were building this upload.`;
  const turn = nextTurn(seen.value);
  const diagnostics = [errorDiagnostic('translator_crashed', message)];
  const fail = (build?: StoredBuild): StoredBuild | undefined =>
    turn && build && nextTurn(build) === turn && tenancyOf(context, build) !== 'held'
      ? withTurnEnded(build, turn, { status: 'failed', diagnostics, toolchain: context.compiler.toolchain })
      : undefined;
  const update = await updateBuild(context, seen.value.hash, fail, seen);
  if (!turn || !update?.written) return undefined;
  reportOutcome(context, update.value, turn);
  return update.value;
}
