import { describeBlob, isIntact } from '#shared/builds/blobs';
import { updateBuild } from '#shared/builds/build-store';
import { blobKey } from '#shared/builds/store-layout';
import { awaitsRepair, blobsOf, type StoredBuild } from '#shared/builds/stored-build';
import { nextTurn, servedTargets } from '#shared/builds/target-states';
import { adoptBuild } from '#shared/packages/adopt-build';
import type { JobContext } from './job-context.ts';
import { type Keep, keepIn, keepOutputs, keepVariants, readPrograms, withVariants } from './outputs.ts';
import { explainFailure, isOutage, translateBuild } from './translate-build.ts';

/**
 * What is left to do once a turn has ended. It needs no lease, since every step may be done twice, and the message is
 * acknowledged only afterwards, so a crash here just means that the next delivery does it.
 */
export async function completeBuild(context: JobContext, build: StoredBuild): Promise<void> {
  for (const name of build.packages) await adoptBuild(context, name, build);
  if (build.compressing && !build.takenDown) await addVariants(context, build);
  if (awaitsRepair(build)) await endRepair(context, build, await repair(context, build));
  if (!nextTurn(build)) await context.store.delete(build.ticket.key);
}

async function addVariants(context: JobContext, build: StoredBuild): Promise<void> {
  const { store } = context;
  const plain = Object.fromEntries(Object.entries(build.artifacts).filter(([, { br }]) => !br));
  const variants = await keepVariants(keepIn(store), await readPrograms(store, plain));
  await updateBuild(context, build.hash, (current) => {
    if (!current?.compressing) return undefined;
    // A target that has joined since is left to the delivery that built it.
    const hasGrown = servedTargets(current).length > servedTargets(build).length;
    return { ...withVariants(current, variants), compressing: hasGrown || undefined };
  });
}

/** Makes the damaged blobs again, and stores only bytes with the digest that the record has. Returns why it failed. */
async function repair(context: JobContext, build: StoredBuild): Promise<string | undefined> {
  const { store } = context;
  const lost = new Set<string>();
  for (const blob of blobsOf(build)) if (!(await isIntact(store, blobKey(blob.sha256), blob))) lost.add(blob.sha256);
  const restore: Keep = async (bytes) => {
    const blob = await describeBlob(bytes);
    if (lost.delete(blob.sha256)) await store.put(blobKey(blob.sha256), bytes);
    return blob;
  };

  try {
    const linked = lost.size > 0 ? await readPrograms(store, build.artifacts) : {};
    await keepVariants(restore, linked);
    if (lost.size > 0) {
      const request = { targets: servedTargets(build), linked, signal: context.abandon };
      const translation = await translateBuild(context, build, request);
      await Promise.all([keepOutputs(restore, translation), keepVariants(restore, translation.artifacts)]);
    }
  } catch (error) {
    if (context.abandon?.aborted || isOutage(error)) throw error;
    return explainFailure(context, build.hash, error).message;
  }
  return lost.size > 0 ? 'Building it again gave other bytes.' : undefined;
}

/** A failure does not answer a request made since the repair began, whose upload may have mended the source. */
export async function endRepair(context: JobContext, begun: StoredBuild, failure: string | undefined): Promise<void> {
  const { hash } = begun;
  await updateBuild(context, hash, (build) => {
    if (!build?.repair) return undefined;
    if (failure === undefined) return { ...build, repair: undefined };
    const { sentAt } = build.repair;
    return sentAt === begun.repair?.sentAt ? { ...build, repair: { sentAt, failure } } : undefined;
  });
  context.log.warn({ hash, failure }, failure === undefined ? 'repaired' : 'could not be repaired');
}
