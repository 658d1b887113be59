import { NeError } from '../errors/ne-error.ts';
import { overLimit } from '../format/over-limit.ts';
import { compareText } from '../format/wording.ts';
import type { Limits } from '../limits.ts';
import type { Release } from './package-source.ts';
import { type DeadEnd, type Demand, isExact, matches } from './resolve-demand.ts';

export interface Solution {
  chosen: Map<string, Release>;
  /** Every requirement of the upload and of what was chosen. */
  demands: Demand[];
}

/** A dead end, and the packages whose versions led to it. Changing any other package cannot help. */
interface Failure {
  deadEnd: DeadEnd;
  culprits: Set<string>;
  wrongTurn?: boolean;
}

/** Counted in comparisons, not time, so that the answer is the same on every machine. */
const MOST_STEPS = 2_000_000;

/**
 * Chooses one version of each package, highest first, nearest the upload first. At a dead end it goes straight back
 * to the latest choice that had a part in it.
 */
export class Search {
  readonly #releasesOf: (name: string) => Promise<Release[]>;
  readonly #limits: Limits;
  readonly #chosen = new Map<string, Release>();
  #steps = 0;

  /** `releasesOf` gives a package's releases, highest first. */
  constructor(releasesOf: (name: string) => Promise<Release[]>, limits: Limits) {
    this.#releasesOf = releasesOf;
    this.#limits = limits;
  }

  async run(requirements: Demand['requirement'][]): Promise<Solution | Failure> {
    return this.#extend(demandsOf(requirements));
  }

  async #extend(demands: Demand[]): Promise<Solution | Failure> {
    this.#spend(demands.length);
    const byName = Map.groupBy(demands, ({ requirement }) => requirement.name) as Map<string, DeadEnd['demands']>;
    if (byName.size > this.#limits.packages) {
      throw overLimit('packages', this.#limits, `The build names ${byName.size} packages or more`);
    }
    const open: DeadEnd[] = [];
    const lists = await Promise.all([...byName.keys()].map(this.#releasesOf));
    for (const [index, [name, group]] of [...byName].entries()) {
      const releases = lists[index] ?? [];
      const taken = this.#chosen.get(name);
      if (!taken) {
        open.push({ demands: group, releases });
        continue;
      }
      const refusing = group.find(({ requirement }) => !matches(requirement, taken.version));
      if (!refusing) continue;
      // If another version would suit everyone, this is only a wrong turn, and not worth reporting.
      this.#spend(releases.length * group.length);
      const deadEnd = { demands: group, releases };
      return { deadEnd, wrongTurn: fitting(deadEnd).length > 0, culprits: ownersOf([refusing]).add(name) };
    }
    const next = open.find((candidate) => this.#isNeeded(candidate));
    if (next) return this.#choose(next, demands);
    return this.#unpinnedYank(byName, lists) ?? { chosen: this.#chosen, demands };
  }

  /** An optional package is wanted if it has a version to offer. */
  #isNeeded({ demands, releases }: DeadEnd): boolean {
    return demands.some(({ requirement }) => {
      if (requirement.require !== 'none') return true;
      this.#spend(releases.length);
      return releases.some(({ version, yanked }) => matches(requirement, version) && (!yanked || isExact(requirement)));
    });
  }

  async #choose(open: DeadEnd, demands: Demand[]): Promise<Solution | Failure> {
    const [demand] = open.demands;
    const { name } = demand.requirement;
    this.#spend(open.releases.length * open.demands.length);
    const culprits = ownersOf(open.demands);
    let reported: Failure | undefined;

    // A yanked version is tried last, in case a package that is yet to be chosen pins it.
    for (const release of fitting(open).sort((a, b) => Number(a.yanked) - Number(b.yanked))) {
      this.#chosen.set(name, release);
      const result = await this.#extend(demands.concat(demandsOf(release.requirements, { release, demand })));
      if ('chosen' in result) return result;
      this.#chosen.delete(name);
      if (!result.culprits.delete(name)) return result;
      for (const culprit of result.culprits) culprits.add(culprit);
      if (!reported || (reported.wrongTurn && !result.wrongTurn)) reported = result;
    }
    return { deadEnd: open, ...reported, culprits };
  }

  #unpinnedYank(byName: Map<string, DeadEnd['demands']>, lists: Release[][]): Failure | undefined {
    for (const [index, [name, demands]] of [...byName].entries()) {
      if (!this.#chosen.get(name)?.yanked || demands.some(({ requirement }) => isExact(requirement))) continue;
      // Another version of any package might have pinned it.
      return { deadEnd: { demands, releases: lists[index] ?? [] }, culprits: new Set(this.#chosen.keys()) };
    }
    return undefined;
  }

  #spend(steps: number): void {
    this.#steps += steps + 1;
    if (this.#steps > MOST_STEPS) {
      throw new NeError('resolution_too_complex', `No set of versions was found in ${MOST_STEPS} steps.`);
    }
  }
}

function fitting({ demands, releases }: DeadEnd): Release[] {
  return releases.filter(({ version }) => demands.every(({ requirement }) => matches(requirement, version)));
}

/** Sorted, so that the order of a manifest's entries has no say in the result. */
function demandsOf(requirements: Demand['requirement'][], by?: Demand['by']): Demand[] {
  return requirements.toSorted((a, b) => compareText(a.name, b.name)).map((requirement) => ({ requirement, by }));
}

function ownersOf(demands: Demand[]): Set<string> {
  return new Set(demands.flatMap(({ by }) => by?.release.name ?? []));
}
