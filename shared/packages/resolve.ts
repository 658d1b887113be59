import rcompare from 'semver/functions/rcompare.js';
import type { LockedDependency } from '../builds/build-record.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import { NeError } from '../errors/ne-error.ts';
import { warning } from '../format/warning.ts';
import { compareText } from '../format/wording.ts';
import type { Limits } from '../limits.ts';
import { isBuiltIn, lockBuiltIn } from './built-in.ts';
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
    releases: all.filter(({ name }) => !isBuiltIn(name)),
    demands,
    warnings: absent.map((demand) =>
      warning(
        'optional_package_absent',
        `Nothing published matches ${chainOf(demand)}, so it is left out.`,
        placeOf(demand),
      ),
    ),
  };
}

async function candidates(name: string, { packages, self, lock }: ResolveRequest): Promise<Release[]> {
  const leaf = { owner: '', yanked: false, requirements: [] };
  if (isBuiltIn(name)) return [{ ...(await lockBuiltIn(name)), ...leaf }];
  if (name === self?.name) return [{ ...self, sha256: '', ...leaf }];
  if (!lock) return (await packages.releases(name)).toSorted((a, b) => rcompare(a.version, b.version));

  const locked = lock.find((dependency) => dependency.name === name);
  if (!locked) return [];
  const release = (await packages.releases(name)).find(
    ({ version, sha256 }) => version === locked.version && sha256 === locked.sha256,
  );
  if (!release)
    throw new NeError('missing_version', `${name}@${locked.version}, which the build is locked to, is not published.`);
  return [{ ...release, yanked: false }];
}
