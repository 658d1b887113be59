import type { Backend } from './backend.ts';
import { requireBuild, updateBuild } from './build-store.ts';
import type { StoredBuild } from './stored-build.ts';
import { hasServed } from './target-states.ts';

/** Anyone may download, so downloads must not keep a translator busy with a repair that fails. */
const REST_AFTER_FAILURE_MS = 3600_000;

/** Asks a translator to restore a build's damaged blobs. An upload always asks: it may have mended the source. */
export async function requestRepair(
  backend: Backend,
  { hash }: StoredBuild,
  cause: 'upload' | 'download',
): Promise<StoredBuild> {
  const isDue = (build: StoredBuild): boolean => {
    const { repair, takenDown } = build;
    if (!hasServed(build) || takenDown) return false;
    if (!repair || cause === 'upload') return true;
    const rest = repair.failure === undefined ? backend.settings.resendSeconds * 1000 : REST_AFTER_FAILURE_MS;
    return Date.now() > repair.sentAt + rest;
  };
  const update = await updateBuild(backend, hash, (build) =>
    build && isDue(build) ? { ...build, repair: { sentAt: Date.now() } } : undefined,
  );
  const build = requireBuild(hash, update?.value);
  if (update?.written) await backend.queue.send({ kind: 'build', owner: build.owner, hash });
  return build;
}
