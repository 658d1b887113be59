import rcompare from 'semver/functions/rcompare.js';
import type { LockedDependency } from '../builds/build-record.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import { NeError } from '../errors/ne-error.ts';
import { warning } from '../format/warning.ts';
import { compareText } from '../format/wording.ts';
import type { Limits } from '../limits.ts';
import { isBuiltIn, isBuiltInRelease, lockBuiltIn, wasOnceFree } from './built-in.ts';
import type { PackageSource, Release } from './package-source.ts';
import { chainOf, type Demand, explain, placeOf } from './resolve-demand.ts';
import { Search } from './resolve-search.ts';

export interface ResolveRequest {
  requirements: Demand['requirement'][];
  packages: PackageSource;
  limits: Limits;
  /** Set when the requirements are a published version's own, so that a cycle ends at it. */
  self?: { name: string; version: string };
  /** The only versions to choose from, yanked or not. */
  lock?: LockedDependency[];
  /** What an earlier build of the same source held. It keeps a published package whose name is now a built-in's. */
  earlier?: LockedDependency[];
}

export interface Resolution {
  /** Sorted by name. */
  dependencies: LockedDependency[];
  /** Those of them that are published, in the same order. */
  releases: Release[];
  demands: Demand[];
  warnings: Diagnostic[];
}

/** The highest versions that satisfy everyone, sorted by name. Throws an NeError that says why there are none. */
export async function resolve(request: ResolveRequest): Promise<LockedDependency[]> {
  return (await resolveGraph(request)).dependencies;
}

/** The same, with what a build needs to know of how they were reached. */
export async function resolveGraph(request: ResolveRequest): Promise<Resolution> {
  const known = new Map<string, Promise<Release[]>>();
  const releasesOf = (name: string): Promise<Release[]> => {
    const releases = known.get(name) ?? candidates(name, request);
    known.set(name, releases);
    return releases;
  };
  const result = await new Search(releasesOf, request.limits).run(request.requirements);
  if ('deadEnd' in result) throw await explain(result.deadEnd, request.packages, request.self?.name);

  const { chosen, demands } = result;
  const { self } = request;
  const all = [...chosen.values()]
    .filter(({ name }) => name !== self?.name)
    .sort((a, b) => compareText(a.name, b.name));
  const absent = demands.filter(({ requirement, by }) => !by && !chosen.has(requirement.name));
  return {
    dependencies: all.map(({ name, version, sha256 }) => ({ name, version, sha256 })),
    releases: all.filter((release) => !isBuiltInRelease(release)),
    demands,
    warnings: [...absent.map(leftOut), ...(await shadowed(all, request.packages))],
  };
}

function leftOut(demand: Demand): Diagnostic {
  const message = `Nothing published matches ${chainOf(demand)}, so it is left out.`;
  return warning('optional_package_absent', message, placeOf(demand));
}

async function shadowed(chosen: Release[], packages: PackageSource): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  for (const { name } of chosen.filter((release) => wasOnceFree(release.name) && isBuiltInRelease(release))) {
    if ((await packages.releases(name)).length === 0) continue;
    warnings.push(warning('package_shadowed', `${name} is the built-in package, not the one that was published here.`));
  }
  return warnings;
}

async function candidates(name: string, { packages, self, lock, earlier }: ResolveRequest): Promise<Release[]> {
  const leaf = { owner: '', yanked: false, requirements: [] };
  if (name === self?.name) return [{ ...self, sha256: '', ...leaf }];
  const locked = (lock ?? earlier)?.find((dependency) => dependency.name === name && !isBuiltInRelease(dependency));
  if (isBuiltIn(name) && !locked) return [{ ...(await lockBuiltIn(name)), ...leaf }];
  if (!isBuiltIn(name) && !lock)
    return (await packages.releases(name)).toSorted((a, b) => rcompare(a.version, b.version));

  if (!locked) return [];
  const release = (await packages.releases(name)).find(
    ({ version, sha256 }) => version === locked.version && sha256 === locked.sha256,
  );
  if (!release)
    throw new NeError('missing_version', `${name}@${locked.version}, which the build is locked to, is not published.`);
  return [{ ...release, yanked: false }];
}
