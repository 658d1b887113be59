import type { Delivery, HelpJob } from '#shared/queue/queue';
import type { Verdict } from '../build-job.ts';
import { Board, type TakenOffer } from './board.ts';
import type { FleetContext, FleetMember } from './fleet-member.ts';

/**
 * Follows an invitation: compiles one batch of a build's pieces after another into the shared cache, until none is free.
 *
 * Nothing depends on it, and the build invites again for as long as it wants help. So an invitation that does not suit
 * is just dropped, as is one that has been delivered before, and none can become a dead letter. It never rejects.
 */
export async function helpJob(
  context: FleetContext,
  job: HelpJob,
  { attempt, dead }: Pick<Delivery, 'attempt' | 'dead'>,
): Promise<Verdict> {
  const { fleet, compiler, metrics, log } = context;
  if (!fleet?.canHelp || job.toolchain !== compiler.toolchain || attempt > 1 || dead) {
    metrics.invitations.inc({ outcome: 'declined' });
    return 'done';
  }
  fleet.helping++;
  try {
    return await help(context, fleet, job);
  } catch (err) {
    if (!context.abandon?.aborted) log.warn({ hash: job.hash, err }, 'could not help with a build');
    return 'done';
  } finally {
    fleet.helping--;
  }
}

async function help(context: FleetContext, fleet: FleetMember, { hash, board: id }: HelpJob): Promise<Verdict> {
  const { store, compiler, metrics, log, abandon } = context;
  const board = new Board(store, id);
  const until = Date.now() + fleet.helpSeconds * 1000;
  /** The results of one batch are uploaded while the next is compiled. */
  const handovers: Promise<unknown>[] = [];
  let pieces = 0;
  try {
    while (fleet.spreading === 0 && !abandon?.aborted) {
      if (Date.now() > until) return 'requeue';
      const offer = await takeOne(board);
      if (!offer) break;
      // The build's own translator compiles whatever fails here, and reports what it meets.
      await Promise.allSettled(offer.pieces.map((piece) => compiler.perform(piece, abandon)));
      pieces += offer.pieces.length;
      handovers.push(
        fleet.cache
          .flush()
          .then(offer.markDone)
          .catch(() => undefined),
      );
    }
    return 'done';
  } finally {
    await Promise.all(handovers);
    metrics.invitations.inc({ outcome: pieces > 0 ? 'followed' : 'stale' });
    metrics.piecesForOthers.inc(pieces);
    if (pieces > 0) log.info({ hash, pieces }, 'helped with a build');
  }
}

/** The oldest is best, but helpers that all reached for the same batch would mostly lose. */
async function takeOne(board: Board): Promise<TakenOffer | undefined> {
  const states = [...(await board.look())];
  const free = states.flatMap(([key, state]) => (state === 'free' ? [key] : []));
  const rivals = states.length - free.length;
  while (free.length > 0) {
    const [key = ''] = free.splice(Math.floor(Math.random() * Math.min(rivals, free.length)), 1);
    const offer = await board.take(key);
    if (offer) return offer;
  }
  return undefined;
}
