import { NeError } from '../errors/ne-error.ts';
import type { Store } from '../store/store.ts';
import type { Backend } from './backend.ts';
import { readRecord, type Update, updateRecord, type Versioned } from './json-record.ts';
import { buildKey } from './store-layout.ts';
import { type StoredBuild, storedBuildSchema } from './stored-build.ts';

export async function loadBuild(store: Store, hash: string): Promise<StoredBuild | undefined> {
  return (await readRecord(store, buildKey(hash), storedBuildSchema))?.value;
}

/** Every write of a build record goes through here. See `updateRecord`. */
export async function updateBuild(
  { store, events }: Backend,
  hash: string,
  change: (current: StoredBuild | undefined) => StoredBuild | undefined | Promise<StoredBuild | undefined>,
  known?: Versioned<StoredBuild>,
): Promise<Update<StoredBuild> | undefined> {
  const changeAndMark = async (current: StoredBuild | undefined): Promise<StoredBuild | undefined> => {
    const build = await change(current);
    return build && { ...build, formatVersion: Object.keys(build.targets ?? {}).length > 0 ? 2 : 1 };
  };
  const update = await updateRecord(store, buildKey(hash), storedBuildSchema, changeAndMark, known);
  if (update?.written) events?.written(update.value);
  return update;
}

/** Throws unless the build exists and may be shown. */
export function requireBuild(hash: string, build: StoredBuild | undefined): StoredBuild {
  if (!build) throw new NeError('build_not_found', `No build has the hash ${hash}.`);
  if (build.takenDown) throw new NeError('build_taken_down', `An administrator took down ${hash}.`);
  return build;
}
