import type { Backend } from './backend.ts';
import { requireBuild, updateBuild } from './build-store.ts';
import type { StoredBuild } from './stored-build.ts';

/**
 * Asks a translator to restore a ready build's damaged blobs. A repair that failed is tried again only by an upload, so
 * that downloads, which anyone may make, cannot keep a translator busy.
 */
export async function requestRepair(
  backend: Backend,
  { hash }: StoredBuild,
  { afterFailure }: { afterFailure: boolean },
): Promise<StoredBuild> {
  const isDue = ({ status, repair, takenDown }: StoredBuild): boolean => {
    if (status !== 'ready' || takenDown) return false;
    if (repair?.failure !== undefined) return afterFailure;
    return !repair || Date.now() > repair.sentAt + backend.settings.resendSeconds * 1000;
  };
  const update = await updateBuild(backend, hash, (build) =>
    build && isDue(build) ? { ...build, repair: { sentAt: Date.now() } } : undefined,
  );
  const build = requireBuild(hash, update?.value);
  if (update?.written) await backend.queue.send({ kind: 'build', owner: build.owner, hash });
  return build;
}
