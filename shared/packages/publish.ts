import rcompare from 'semver/functions/rcompare.js';
import type { Backend } from '../builds/backend.ts';
import { type Submission, submitBuild } from '../builds/submit-build.ts';
import { NeError } from '../errors/ne-error.ts';
import type { Presentation } from '../format/archive/read-presentation.ts';
import type { ReleaseName } from '../format/release-name.ts';
import { loadSettledPackage } from './adopt-build.ts';
import { isBuiltIn } from './built-in.ts';
import { earlierVersions } from './choose-version.ts';
import {
  changeVersions,
  requirePackage,
  requireVersion,
  type StoredPackage,
  type StoredVersion,
  updatePackage,
} from './package-store.ts';
import { keepPresentation } from './present-version.ts';

/**
 * Adds a version, pending until its build has verified it.
 *
 * The build is submitted first, so that a pending version always has a build that will end. The rules are checked again
 * inside the conditional write, which gives a race for a name or a version one winner. If the build ends before that
 * write, its translator finds no version to update, so the package is settled once more here.
 */
export async function publish(
  backend: Backend,
  release: ReleaseName,
  upload: Submission,
  presentation: Presentation,
): Promise<StoredPackage> {
  const { name, version } = release;
  const { owner, source, hash } = upload;
  if (isBuiltIn(name)) throw new NeError('package_name_reserved', `${name} is built in.`);
  checkMayPublish(await loadSettledPackage(backend, name), version, upload);
  const build = await submitBuild(backend, { ...upload, self: { name, version }, packages: [name] });
  const about = await keepPresentation(backend.store, presentation);

  await updatePackage(backend.store, name, (current) => {
    const existing = checkMayPublish(current, version, upload);
    if (existing?.source.sha256 === hash && !(existing.status === 'failed' && build.status !== 'failed')) {
      // An older service kept nothing of a tarball's package.json and README, so the same file may have more to say.
      const hasSaidNothing = Object.keys(existing.about ?? {}).length === 0 && Object.keys(about).length > 0;
      return changeVersions(current, (each) => (each === existing && hasSaidNothing ? { ...each, about } : each));
    }
    const publishedAt = new Date().toISOString();
    const added: StoredVersion = {
      version,
      source,
      about,
      status: 'pending',
      yanked: false,
      build: hash,
      requirements: [],
      comparing: earlierVersions(current?.versions ?? [], version).length > 0 || undefined,
      publishedAt,
    };
    const others = current?.versions.filter((other) => other !== existing) ?? [];
    const versions = [...others, added].sort((a, b) => rcompare(a.version, b.version));
    return { formatVersion: 1, name, owner, versions };
  });
  return requirePackage(name, await loadSettledPackage(backend, name));
}

/** A yanked version is left out of ranges from now on, so published apps are relinked off it. Exact pins keep it. */
export async function setYanked(
  backend: Backend,
  { name, version }: ReleaseName,
  yanked: boolean,
  by: { owner: string; admin: boolean },
): Promise<StoredPackage> {
  const updated = await updatePackage(backend.store, name, (current) => {
    const found = requirePackage(name, current);
    if (!by.admin) checkOwner(found, by.owner);
    const target = requireVersion(found, version);
    return changeVersions(found, (other) =>
      other === target && other.yanked !== yanked ? { ...other, yanked } : other,
    );
  });
  const found = requirePackage(name, updated);
  await backend.queue.send({ kind: 'relink', owner: found.owner, name });
  return found;
}

/** Returns the version, if there is one. A version that failed could never be used, so other bytes may replace it. */
function checkMayPublish(
  current: StoredPackage | undefined,
  version: string,
  { owner, hash }: Submission,
): StoredVersion | undefined {
  if (!current) return undefined;
  checkOwner(current, owner);
  const existing = current.versions.find((other) => other.version === version);
  if (existing && existing.status !== 'failed' && existing.source.sha256 !== hash) {
    throw new NeError('version_exists', `${current.name}@${version} is ${existing.source.sha256}, and never changes.`);
  }
  return existing;
}

export function checkOwner({ name, owner }: StoredPackage, asker: string): void {
  if (owner !== asker) throw new NeError('not_package_owner', `${name} belongs to ${owner}.`);
}
