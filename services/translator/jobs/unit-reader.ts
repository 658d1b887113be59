import type { LockedDependency } from '#shared/builds/build-record';
import { loadBuild } from '#shared/builds/build-store';
import { readSource } from '#shared/builds/read-source';
import type { StoredBuild } from '#shared/builds/stored-build';
import { type Archive, readArchive } from '#shared/format/archive/archive';
import { isBuiltInRelease } from '#shared/packages/built-in';
import type { PackageSource, Release } from '#shared/packages/package-source';
import type { Unit } from '../link/plan/interface-changes.ts';
import { withoutCopiesOf } from '../pipeline/installed-copies.ts';
import { loadPackages } from '../pipeline/load-packages.ts';
import type { JobContext } from './job-context.ts';

export const publishedIn = (lock: LockedDependency[]): LockedDependency[] =>
  lock.filter((locked) => !isBuiltInRelease(locked));

/** Reads symbols from the stored sources themselves, so it works alike for whatever any translator has built. */
export class UnitReader {
  readonly #context: JobContext;
  readonly #packages: PackageSource;
  readonly #signal: AbortSignal | undefined;
  readonly #units = new Map<string, Unit>();

  constructor(context: JobContext, packages: PackageSource, signal: AbortSignal | undefined) {
    this.#context = context;
    this.#packages = packages;
    this.#signal = signal;
  }

  /** The published versions that a source was first built with, which is the best sign of what it was compiled for. */
  async firstLock(sha256: string): Promise<LockedDependency[]> {
    return publishedIn((await loadBuild(this.#context.store, sha256))?.dependencies ?? []);
  }

  /** Those that have not been taken down. */
  async releases(lock: LockedDependency[]): Promise<Release[]> {
    const found = publishedIn(lock).map(async ({ name, version }) =>
      (await this.#packages.releases(name)).filter((release) => release.version === version),
    );
    return (await Promise.all(found)).flat();
  }

  async packages(lock: LockedDependency[]): Promise<Unit[]> {
    const request = { packages: this.#packages, limits: this.#context.settings.limits, signal: this.#signal };
    const units: Unit[] = [];
    for (const { release, archive } of await loadPackages(await this.releases(lock), 0, request)) {
      units.push(await this.#read(`${release.name}@${release.version}`, release, archive));
    }
    return units;
  }

  async upload({ source: { sha256 }, owner }: StoredBuild, lock: LockedDependency[]): Promise<Unit> {
    const { store, settings } = this.#context;
    const archive = await readArchive(await readSource(store, sha256, 'the upload'), settings.limits);
    return this.#read('the upload', { sha256, owner }, withoutCopiesOf(lock, archive));
  }

  /** A module that is refused is left out. It is a member that nothing needs, or an earlier translator accepted it. */
  async #read(label: string, { sha256, owner }: Pick<Release, 'sha256' | 'owner'>, archive: Archive): Promise<Unit> {
    const known = this.#units.get(label);
    if (known) return known;
    const sources = archive.modules.map((module) => ({ ...module, owner }));
    const summaries = await this.#context.compiler.summarise(sources, this.#signal);
    const modules = sources.flatMap(({ path, isMember }, at) => {
      const summary = summaries[at];
      return summary ? [{ path, isMember, summary }] : [];
    });
    const unit = { label, sha256, modules };
    this.#units.set(label, unit);
    return unit;
  }
}
