import { NeError, type Particulars } from '../errors/ne-error.ts';
import { didYouMean } from '../format/wording.ts';
import { BUILT_IN_PACKAGES, isPlatformRequirement } from './built-in.ts';
import type { PackageSource, Release, Requirement } from './package-source.ts';

/** A requirement, and how the build came to have it. */
export interface Demand {
  requirement: Requirement & { place?: Particulars };
  /** The release that has the requirement, and the demand that brought that in. Absent for the upload's own. */
  by?: { release: Release; demand: Demand };
}

/** Why a package can have no version. */
export interface DeadEnd {
  demands: [Demand, ...Demand[]];
  releases: Release[];
}

export function matches(requirement: Requirement, version: string): boolean {
  if (isPlatformRequirement(requirement)) return true;
  const { major, minor, patch } = requirement;
  return `${version}.`.startsWith(`${[major, minor, patch].filter((part) => part !== undefined).join('.')}.`);
}

export function isExact({ minor, patch }: Requirement): boolean {
  return minor !== undefined && patch !== undefined;
}

/** Such as `the upload → png@1.6.0 → zlib 1.2.x`. */
export function chainOf(demand: Demand): string {
  const { name, major, minor = 'x', patch = 'x' } = demand.requirement;
  return `${ownerChain(demand)} → ${name} ${major}.${minor}.${patch}`;
}

export function ownerChain({ by }: Demand): string {
  return by ? `${ownerChain(by.demand)} → ${by.release.name}@${by.release.version}` : 'the upload';
}

/** The line of the upload's own manifest that the demand goes back to. */
export function placeOf(demand: Demand): Particulars | undefined {
  return demand.by ? placeOf(demand.by.demand) : demand.requirement.place;
}

async function suggestName(name: string, packages: PackageSource): Promise<string | undefined> {
  const known = [...BUILT_IN_PACKAGES, ...(await packages.names())].filter((other) => other !== name);
  // The standard calls one library both lua and ne_lua.
  const prefixed = known.find((other) => other === `ne_${name}` || `ne_${other}` === name);
  return didYouMean(prefixed ?? name, known);
}

export async function explain(
  { demands, releases }: DeadEnd,
  packages: PackageSource,
  self?: string,
): Promise<NeError> {
  const needed = demands.find(({ requirement }) => requirement.require !== 'none') ?? demands[0];
  const { name } = needed.requirement;
  if (releases.length === 0) {
    const message = `No package is named ${name} (${chainOf(needed)}).`;
    return new NeError('missing_package', message, { ...placeOf(needed), hint: await suggestName(name, packages) });
  }

  const fitting = ({ requirement }: Demand): Release[] =>
    releases.filter(({ version }) => matches(requirement, version));
  const unmet = demands.find((demand) => demand.requirement.require !== 'none' && fitting(demand).length === 0);
  if (name === self) {
    const message = `One build cannot hold two versions of ${name}: ${chainOf(unmet ?? needed)}, but the upload is itself ${name}@${releases[0]?.version}.`;
    return new NeError('version_conflict', message, placeOf(unmet ?? needed));
  }
  const clash = unmet ? undefined : findClash(demands);
  if (clash) {
    const message = `One build cannot hold two versions of ${name}: ${clash.map(chainOf).join(', but ')}.`;
    return new NeError('version_conflict', message, placeOf(clash[1]));
  }
  const blamed = unmet ?? needed;
  const listed = releases.slice(0, 10).map(({ version, yanked }) => (yanked ? `${version} (yanked)` : version));
  const message = `No version of ${name} can be used for ${(unmet ? [unmet] : demands.slice(0, 5)).map(chainOf).join(' and ')}.`;
  const hint = `It has ${listed.join(', ')}${releases.length > listed.length ? ' and older versions' : ''}.`;
  return new NeError('missing_version', message, { ...placeOf(blamed), hint });
}

/** Two demands that no version at all could meet. If any two clash, the most exact demand clashes with one. */
function findClash(demands: [Demand, ...Demand[]]): [Demand, Demand] | undefined {
  const parts = ({ requirement: { major, minor, patch } }: Demand): number[] =>
    [major, minor, patch].filter((part) => part !== undefined);
  const narrowest = demands.reduce((best, demand) => (parts(demand).length > parts(best).length ? demand : best));
  const other = demands.find(({ requirement }) => !matches(requirement, parts(narrowest).join('.')));
  if (!other) return undefined;
  return demands.indexOf(other) < demands.indexOf(narrowest) ? [other, narrowest] : [narrowest, other];
}
