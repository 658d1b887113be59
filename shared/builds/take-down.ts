import { adoptBuild } from '../packages/adopt-build.ts';
import type { Backend } from './backend.ts';
import { requireBuild, updateBuild } from './build-store.ts';
import type { StoredBuild } from './stored-build.ts';

/**
 * Turns the record into a tombstone, which stays for ever. Taking the lease away stops a translator that is at work on
 * it. The bytes go at the next garbage collection.
 */
export async function takeDown(backend: Backend, hash: string, by: string): Promise<StoredBuild> {
  const takenDown = { by, at: new Date().toISOString() };
  const update = await updateBuild(backend, hash, (build) =>
    build?.takenDown ? undefined : { ...requireBuild(hash, build), lease: undefined, takenDown },
  );
  const tombstone = update?.value ?? requireBuild(hash, undefined);
  for (const name of tombstone.packages) await adoptBuild(backend, name, tombstone);
  await backend.store.delete(tombstone.ticket.key);
  backend.log.warn({ hash, owner: by }, 'taken down');
  return tombstone;
}
