import type { Backend } from './backend.ts';
import { isIntact } from './blobs.ts';
import { mayHavePassed } from './build-failure.ts';
import { requireBuild } from './build-store.ts';
import { requestRepair } from './request-repair.ts';
import { sourceKey } from './store-layout.ts';
import type { StoredBuild } from './stored-build.ts';
import { hasServed } from './target-states.ts';
import { Enqueuing, resendIfOverdue } from './tickets.ts';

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

/** Makes sure that the build exists and will end, and returns its record. Simultaneous submissions make one translation. */
export async function submitBuild(backend: Backend, submission: Submission): Promise<StoredBuild> {
  const { store } = backend;
  const { hash, source, bytes } = submission;
  const key = sourceKey(source.sha256);
  const enqueuing = new Enqueuing(backend, submission.requester, hash);

  const enqueue = async (current: StoredBuild | undefined): Promise<StoredBuild | undefined> => {
    if (current) requireBuild(hash, current);
    const packages = [...new Set([...(current?.packages ?? []), ...submission.packages])];
    if (current && !(await deservesRetry(current, submission))) {
      const targets = withoutFailures(current.targets);
      const isChanged = packages.length > current.packages.length || targets !== current.targets;
      return isChanged ? { ...current, packages, targets } : undefined;
    }
    const ticket = await enqueuing.ticket(submission.admit, () => bytes && store.put(key, bytes));
    return { ...queuedBuild(submission, current), ...(current && keptOf(current)), packages, ticket };
  };
  const build = await enqueuing.update(enqueue, async () => {
    // The collector may have taken an old copy of the source from under the put. See collect-garbage.ts.
    if (bytes && !(await store.head(key))) await store.put(key, bytes);
  });
  if (enqueuing.hasSent) return build;
  if (bytes && !(await isIntact(store, key, source))) await store.put(key, bytes);
  await resendIfOverdue(backend, build);
  return build.repair ? requestRepair(backend, build, 'upload') : build;
}

async function deservesRetry(build: StoredBuild, { self, toolchain }: Submission): Promise<boolean> {
  if (build.status !== 'failed') return false;
  const isAnotherRelease = self && (self.name !== build.self?.name || self.version !== build.self.version);
  return mayHavePassed(build) || isAnotherRelease || ((await toolchain()) ?? build.toolchain) !== build.toolchain;
}

/** Someone with a token may have a further target tried again at once: it is as if nobody had asked for it yet. */
function withoutFailures(targets: StoredBuild['targets']): StoredBuild['targets'] {
  const kept = Object.entries(targets ?? {}).filter(([, { status }]) => status !== 'failed');
  return kept.length < Object.keys(targets ?? {}).length ? Object.fromEntries(kept) : targets;
}

/** What a failed build has served stays, with all that the record says of it. */
function keptOf(failed: StoredBuild): Partial<StoredBuild> {
  if (!hasServed(failed)) return {};
  const { kind, targets, artifacts, bundles, requirements, dependencies, permissions, stubs, usesCxxLibrary } = failed;
  return { kind, targets, artifacts, bundles, requirements, dependencies, permissions, stubs, usesCxxLibrary };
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
