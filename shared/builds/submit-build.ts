import { CODES, isCode } from '../errors/codes.ts';
import type { Backend } from './backend.ts';
import { isIntact } from './blobs.ts';
import { requireBuild, updateBuild } from './build-store.ts';
import { requestRepair } from './request-repair.ts';
import { sourceKey } from './store-layout.ts';
import { isPending, type StoredBuild } from './stored-build.ts';
import { discardUnusedTicket, newTicket, resendIfOverdue, sendBuildJob } from './tickets.ts';

export interface Submission extends Pick<StoredBuild, 'hash' | 'owner' | 'source' | 'lock' | 'self' | 'packages'> {
  /** The source itself, unless it is known to be stored. */
  bytes?: Uint8Array;
  /** Who asks. The build takes this owner's turn in the queue, and counts among this owner's pending builds. */
  requester: string;
  /** Today's toolchain, if it is known. */
  toolchain(): Promise<string | undefined>;
  /** Runs before any new work is stored, and throws to refuse it. */
  admit?(): Promise<void>;
}

/**
 * Makes sure that the build exists and will end, and returns its record.
 *
 * The source and the ticket are stored first, then the record, then the message. Of simultaneous submissions only one
 * writes the record, and only that one sends, so there is one translation. A crash before the record leaves only
 * garbage; a crash after it leaves a ticket, from which the sweep sends the message.
 */
export async function submitBuild(backend: Backend, submission: Submission): Promise<StoredBuild> {
  const { store } = backend;
  const { hash, source, bytes } = submission;
  const key = sourceKey(source.sha256);
  const ticket = newTicket(submission.requester, hash);
  let hasTicket = false;

  const enqueue = async (current: StoredBuild | undefined): Promise<StoredBuild | undefined> => {
    if (current) requireBuild(hash, current);
    const packages = [...new Set([...(current?.packages ?? []), ...submission.packages])];
    if (current && !(await deservesRetry(current, submission))) {
      return packages.length > current.packages.length ? { ...current, packages } : undefined;
    }
    if (!hasTicket) {
      await submission.admit?.();
      const puts = [store.put(ticket.key, new Uint8Array()), bytes && store.put(key, bytes)];
      hasTicket = (await Promise.allSettled(puts))[0]?.status === 'fulfilled';
      await Promise.all(puts);
    }
    return { ...queuedBuild(submission, current), packages, ticket };
  };
  const update = await updateBuild(backend, hash, enqueue).catch(async (error: unknown) => {
    // A full disk still takes an empty ticket, and enough of those would keep the owner at the cap.
    if (hasTicket) await discardUnusedTicket(store, ticket.key).catch(() => undefined);
    throw error;
  });
  const build = requireBuild(hash, update?.value);

  if (build.ticket.key === ticket.key) {
    // The collector may have taken an old copy of the source from under the put. See collect-garbage.ts.
    if (bytes && !(await store.head(key))) await store.put(key, bytes);
    await sendBuildJob(backend, build);
    return build;
  }
  if (hasTicket) await store.delete(ticket.key);
  else if (bytes && !(await isIntact(store, key, source))) await store.put(key, bytes);
  if (isPending(build)) await resendIfOverdue(backend, build);
  return build.repair ? requestRepair(backend, build, 'upload') : build;
}

async function deservesRetry(build: StoredBuild, { self, toolchain }: Submission): Promise<boolean> {
  if (build.status !== 'failed') return false;
  const mayHavePassed = build.diagnostics.some(
    ({ severity, code }) => severity === 'error' && isCode(code) && CODES[code].transient,
  );
  const isAnotherRelease = self && (self.name !== build.self?.name || self.version !== build.self.version);
  return mayHavePassed || isAnotherRelease || ((await toolchain()) ?? build.toolchain) !== build.toolchain;
}

function queuedBuild(submission: Submission, failed?: StoredBuild): Omit<StoredBuild, 'packages' | 'ticket'> {
  return {
    formatVersion: 1,
    hash: submission.hash,
    status: 'queued',
    stage: 'queue',
    owner: failed?.owner ?? submission.owner,
    source: submission.source,
    lock: submission.lock,
    self: submission.self ?? failed?.self,
    artifacts: {},
    bundles: {},
    requirements: [],
    dependencies: [],
    permissions: [],
    stubs: [],
    diagnostics: [],
    timings: {},
    cache: { hits: 0, misses: 0 },
    attempts: failed?.attempts ?? 0,
    interruptions: 0,
    createdAt: failed?.createdAt ?? new Date().toISOString(),
  };
}
