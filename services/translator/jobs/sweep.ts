import { loadBuild } from '#shared/builds/build-store';
import { PREFIXES } from '#shared/builds/store-layout';
import { nextTurn } from '#shared/builds/target-states';
import { hashOfTicket, resendIfOverdue } from '#shared/builds/tickets';
import { describeTranslator, saveTranslatorStatus } from '#shared/builds/translator-status';
import { catchUpIndex } from '#shared/packages/catch-up-index';
import type { ObjectInfo } from '#shared/store/store';
import { completeBuild } from './complete-build.ts';
import type { JobContext } from './job-context.ts';

/** An upload writes its record just after its ticket. A ticket with no record after this long will never have one. */
const ORPHAN_AFTER_MS = 10 * 60_000;

/** Leaves this translator's toolchain and confinement in the store, for APIs in other processes. Never rejects. */
export async function announce({ store, compiler, log }: JobContext): Promise<void> {
  await saveTranslatorStatus(store, describeTranslator(compiler)).catch((err: unknown) =>
    log.warn({ err }, 'could not store the translator’s status'),
  );
}

/**
 * Sends a message for each build that seems to have lost its own, so that it ends even if nobody asks about it, and
 * clears the tickets that crashes left. With `everything` it does not wait for a build to be overdue. It then indexes
 * any package that search lacks. Never rejects.
 */
export async function sweep(context: JobContext, { everything = false } = {}): Promise<void> {
  const { store, settings, log } = context;
  try {
    for await (const ticket of store.list(PREFIXES.pending)) {
      if (context.abandon?.aborted) return;
      if (!everything && Date.now() - ticket.modified.getTime() < settings.resendSeconds * 1000) continue;
      await sweepTicket(context, ticket, everything).catch((err: unknown) =>
        log.warn({ hash: hashOfTicket(ticket.key), err }, 'could not sweep a build'),
      );
    }
    await catchUpIndex(context, context.abandon);
  } catch (err) {
    log.warn({ err }, 'could not sweep');
  }
}

async function sweepTicket(context: JobContext, { key, modified }: ObjectInfo, everything: boolean): Promise<void> {
  const hash = hashOfTicket(key);
  const build = await loadBuild(context.store, hash);
  if (build?.ticket.key !== key) {
    if (Date.now() - modified.getTime() > ORPHAN_AFTER_MS) await context.store.delete(key);
  } else if (!nextTurn(build)) await completeBuild(context, { ...build, repair: undefined });
  else if (everything) await context.queue.send({ kind: 'build', owner: build.ticket.owner, hash });
  else await resendIfOverdue(context, build);
}
