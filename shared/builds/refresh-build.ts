import { toHex } from '../digest.ts';
import { adoptBuild } from '../packages/adopt-build.ts';
import type { PackageSource } from '../packages/package-source.ts';
import { changeVersions, updatePackage } from '../packages/package-store.ts';
import { resolve } from '../packages/resolve.ts';
import type { Backend } from './backend.ts';
import type { LockedDependency } from './build-record.ts';
import { loadBuild, requireBuild, updateBuild } from './build-store.ts';
import { isPending, type StoredBuild } from './stored-build.ts';
import { type Submission, submitBuild } from './submit-build.ts';
import { isMadeBy } from './target-states.ts';

export interface RefreshPlan extends Pick<Submission, 'hash' | 'owner' | 'source' | 'self' | 'packages'> {
  lock: LockedDependency[];
  toolchain: string | undefined;
}

function lockText(lock: LockedDependency[]): string {
  return JSON.stringify(lock.map(({ name, version, sha256 }) => `${name}@${version}:${sha256}`).sort());
}

export function isSameLock(a: LockedDependency[], b: LockedDependency[]): boolean {
  return lockText(a) === lockText(b);
}

/** Half of a SHA-512. With SHA-256, a file holding this very text would be an upload with the same hash. */
async function refreshedHash(source: string, lock: LockedDependency[], toolchain = ''): Promise<string> {
  const text = ['ne-cloud refresh 1', source, lockText(lock), toolchain].join('\n');
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-512', new TextEncoder().encode(text)), 0, 32);
  return toHex(digest);
}

/** Says which build holds a ready build's source with today's packages and toolchain. It may be that same build. */
export async function planRefresh(
  { store, settings }: Backend,
  build: StoredBuild,
  packages: PackageSource,
  toolchain: string | undefined,
): Promise<RefreshPlan> {
  const { owner, source, self, requirements } = build;
  const upload = build.hash === source.sha256 ? build : await loadBuild(store, source.sha256);
  const original = requireBuild(source.sha256, upload);
  const lock = await resolve({ requirements, packages, limits: settings.limits, self, earlier: build.dependencies });
  const unchanged = [build, original].find(
    (other) => isMadeBy(other, toolchain) && isSameLock(other.dependencies, lock),
  );
  const hash = unchanged?.hash ?? (await refreshedHash(source.sha256, lock, toolchain));
  return { hash, owner, source, self, packages: original.packages, lock, toolchain };
}

/** The build that an upload was last refreshed to with success, or else its own. */
export async function newestBuild({ store }: Backend, upload: StoredBuild): Promise<StoredBuild> {
  for (const hash of upload.refreshes ?? []) {
    const build = await loadBuild(store, hash);
    if (build?.status === 'ready' && !build.takenDown) return build;
  }
  return upload;
}

/**
 * Starts the planned build, and makes it the next build of each version with that source in the plan's packages. The
 * build may end before a version names it, when its translator would find nothing to update, so it is looked at again.
 */
export async function submitRefresh(
  backend: Backend,
  plan: RefreshPlan,
  asker: Pick<Submission, 'requester' | 'admit'>,
): Promise<StoredBuild> {
  const { hash, source } = plan;
  let build = await submitBuild(backend, { ...plan, ...asker, toolchain: async () => plan.toolchain });
  await updateBuild(backend, source.sha256, async (upload) => {
    if (!upload || (upload.refreshes?.[0] ?? upload.hash) === hash) return undefined;
    return { ...upload, refreshes: [hash, (await newestBuild(backend, upload)).hash] };
  });
  for (const name of plan.packages) {
    await updatePackage(backend.store, name, (current) =>
      changeVersions(current, (version) => {
        const follows = version.status === 'ready' && version.source.sha256 === source.sha256;
        return follows && version.build !== hash && version.relink !== hash ? { ...version, relink: hash } : version;
      }),
    );
    build = requireBuild(hash, await loadBuild(backend.store, hash));
    if (!isPending(build)) await adoptBuild(backend, name, build);
  }
  return build;
}
