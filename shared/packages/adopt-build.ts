import type { Backend } from '../builds/backend.ts';
import { loadBuild } from '../builds/build-store.ts';
import { dependentsPrefix } from '../builds/store-layout.ts';
import { isPending, type StoredBuild } from '../builds/stored-build.ts';
import { isPackageName } from '../format/release-name.ts';
import { isBuiltIn } from './built-in.ts';
import {
  changeVersions,
  indexPackages,
  loadPackage,
  type StoredPackage,
  type StoredVersion,
  updatePackage,
} from './package-store.ts';

/** Bounds the reads that one look at a package can cost. */
const MOST_PENDING_CHECKS = 4;
const MOST_DIAGNOSTICS = 20;

/**
 * Carries a finished build's outcome into the versions of the package that wait for it. Anyone may call it, any number
 * of times.
 *
 * The relink message is sent before the record is written, and its job adopts the build too. So no crash can leave a
 * version ready with nobody due to relink its dependents.
 */
export async function adoptBuild(
  backend: Backend,
  name: string,
  build: StoredBuild,
): Promise<StoredPackage | undefined> {
  const adopted = await updatePackage(backend.store, name, async (current) => {
    const next = changeVersions(current, (version) => withOutcome(version, build));
    if (next && !build.takenDown) await backend.queue.send({ kind: 'relink', owner: next.owner, name });
    return next;
  });
  // No job follows a take-down, so asking for it again must be enough to mend the index.
  if (adopted && build.takenDown) await indexPackages(backend.store, [name]);
  return adopted;
}

/** The package, with versions whose builds have just ended no longer shown as pending. */
export async function loadSettledPackage(backend: Backend, name: string): Promise<StoredPackage | undefined> {
  let found = await loadPackage(backend.store, name);
  const pending = found?.versions.filter(({ status }) => status === 'pending') ?? [];
  for (const version of pending.slice(0, MOST_PENDING_CHECKS)) {
    const build = await loadBuild(backend.store, version.build);
    if (build && !isPending(build)) found = await adoptBuild(backend, name, build);
  }
  return found;
}

/** Returns the same object if the build means nothing new for this version. */
export function withOutcome(version: StoredVersion, build: StoredBuild): StoredVersion {
  const { hash, status, kind, requirements, cleaned } = build;
  if (build.takenDown) {
    if (hash !== version.source.sha256 || version.takenDown) return version;
    return { ...version, takenDown: true, status: version.status === 'pending' ? 'failed' : version.status };
  }
  if (status !== 'ready' && status !== 'failed') return version;
  if (hash === version.build && version.status !== 'ready') {
    const comparing = kind === 'library' ? version.comparing : undefined;
    return version.status === status ? version : { ...version, status, kind, requirements, cleaned, comparing };
  }
  // Only the latest relink counts, so one that ends late cannot replace a newer build.
  if (hash !== version.relink) return version;
  if (status === 'ready') return { ...version, build: hash, relink: undefined, relinkFailure: undefined };
  if (version.relinkFailure?.build === hash) return version;
  return { ...version, relinkFailure: { build: hash, diagnostics: build.diagnostics.slice(0, MOST_DIAGNOSTICS) } };
}

/** Leaves an empty `dependents/<dependency>/<name>` for each, which is how a new version finds the apps to relink. */
export async function registerDependent({ store }: Backend, name: string, dependencies: string[]): Promise<void> {
  const published = [...new Set(dependencies)].filter((other) => isPackageName(other) && !isBuiltIn(other));
  await Promise.all(
    published.map((other) => store.put(dependentsPrefix(other) + name, new Uint8Array(), { ifAbsent: true })),
  );
}
