import type { Backend } from '../builds/backend.ts';
import { loadBuild } from '../builds/build-store.ts';
import { isSameLock, planRefresh, type RefreshPlan, submitRefresh } from '../builds/refresh-build.ts';
import { dependentsPrefix } from '../builds/store-layout.ts';
import { CODES } from '../errors/codes.ts';
import { NeError } from '../errors/ne-error.ts';
import { registerDependent, withOutcome } from './adopt-build.ts';
import {
  changeVersions,
  indexPackages,
  loadPackage,
  type StoredPackage,
  type StoredVersion,
  updatePackage,
} from './package-store.ts';
import { presentOlderVersions } from './present-version.ts';
import { storedPackageSource } from './stored-source.ts';

/**
 * The relink job: brings the package, and then every published app that uses it, up to today's versions.
 *
 * An app may be built against a library just as the library's next patch appears. The app registers as a dependent and
 * then resolves; the patch becomes ready and then lists its dependents. So at least one of the two sees the other.
 */
export async function relinkPackage(backend: Backend, name: string, toolchain: string): Promise<void> {
  await relinkVersions(backend, await loadPackage(backend.store, name), toolchain);
  const prefix = dependentsPrefix(name);
  const faults: unknown[] = [];
  for await (const { key } of backend.store.list(prefix)) {
    // One app with a record that cannot be read must not keep a fix from the rest.
    await loadPackage(backend.store, key.slice(prefix.length))
      .then((dependent) => relinkVersions(backend, dependent, toolchain))
      .catch((error: unknown) => faults.push(error));
  }
  if (faults.length > 0) throw faults[0];
}

/** The relink job's first step. Whoever sent the message may have died before writing what it was sent for. */
export async function settlePackage(backend: Backend, name: string): Promise<StoredPackage | undefined> {
  const { store } = backend;
  let found = await loadPackage(store, name);
  for (const version of found?.versions ?? []) {
    const awaited = version.status === 'ready' ? version.relink : version.build;
    const build = awaited && (await loadBuild(store, awaited));
    if (!build) continue;
    found = await updatePackage(store, name, (current) => changeVersions(current, (each) => withOutcome(each, build)));
  }
  await presentOlderVersions(backend, found);
  if (found) await indexPackages(store, [name]);
  return found;
}

async function relinkVersions(backend: Backend, found: StoredPackage | undefined, toolchain: string): Promise<void> {
  for (const version of found?.versions ?? []) {
    const isLiveApp = version.status === 'ready' && version.kind === 'program' && !version.takenDown;
    if (found && isLiveApp) await relinkVersion(backend, found, version, toolchain);
  }
}

async function relinkVersion(
  backend: Backend,
  { name, owner }: StoredPackage,
  { version, build: hash, relink, relinkFailure }: StoredVersion,
  toolchain: string,
): Promise<void> {
  const build = await loadBuild(backend.store, hash);
  if (!build) return;
  const amend = (fields: Partial<StoredVersion>): Promise<unknown> =>
    updatePackage(backend.store, name, (current) =>
      changeVersions(current, (each) =>
        each.version === version && each.build === hash && each.relink === relink ? { ...each, ...fields } : each,
      ),
    );

  const used = [...build.requirements, ...build.dependencies].map((dependency) => dependency.name);
  await registerDependent(backend, name, used);
  const planNow = (): Promise<RefreshPlan> =>
    planRefresh(backend, { ...build, self: { name, version } }, storedPackageSource(backend), toolchain);
  try {
    const plan = await planNow();
    if (isSameLock(plan.lock, build.dependencies)) {
      // A relink to a version that has been yanked since is called off.
      if ((relink || relinkFailure) && relink !== plan.hash)
        await amend({ relink: undefined, relinkFailure: undefined });
    } else if (plan.hash !== relink) {
      const next = await submitRefresh(backend, { ...plan, packages: [name] }, { requester: owner });
      backend.log.info({ hash: next.hash, package: name, version }, 'relinking');
      // The job of a yank that came in between may have looked before this relink was there to call off.
      const latest = await planNow().catch(() => undefined);
      if (latest?.hash !== plan.hash) await backend.queue.send({ kind: 'relink', owner, name });
    }
  } catch (error) {
    if (!(error instanceof NeError) || CODES[error.code].status >= 500) throw error;
    await amend({ relink: undefined, relinkFailure: { build: hash, diagnostics: error.diagnostics } });
  }
}
