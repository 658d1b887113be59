import type { Backend } from '#shared/builds/backend';
import { loadBuild, requireBuild } from '#shared/builds/build-store';
import { isSettled, type StoredBuild } from '#shared/builds/stored-build';
import { WorkingSet } from '#shared/working-set';

/** How long another process's take-down may go unseen. This process's own are seen at once. */
const FRESH_MS = 1000;
/** Roughly what the parts of a record weigh in memory. */
const RECORD_BYTES = 4096;
const ITEM_BYTES = 512;

interface Entry {
  build: StoredBuild;
  freshUntil: number;
}

/** Reads build records, and remembers for a moment those that are not about to change. */
export class BuildCache {
  readonly #backend: Backend;
  readonly #entries: WorkingSet<Entry>;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.#entries = new WorkingSet(backend.settings.memoryCacheBytes / 8);
    backend.events?.onAny((build) => this.remember(build));
  }

  /** Throws if there is no such build, or if it or the upload that it was refreshed from has been taken down. */
  async require(hash: string): Promise<StoredBuild> {
    const build = await this.requireRecord(hash);
    if (build.source.sha256 !== hash) await this.requireRecord(build.source.sha256);
    return build;
  }

  /** The same for this one record, in at most one read. */
  async requireRecord(hash: string): Promise<StoredBuild> {
    return requireBuild(hash, this.#recall(hash) ?? (await this.#load(hash)));
  }

  /** For one who waits for a change, which a remembered record would hide. */
  async requireLatest(hash: string): Promise<StoredBuild> {
    return requireBuild(hash, await this.#load(hash));
  }

  /** What `require` would give, if the build is ready and that is known with no read. */
  readyInMemory(hash: string): StoredBuild | undefined {
    const build = this.#recall(hash);
    if (!build || build.takenDown) return undefined;
    return build.source.sha256 === hash || this.readyInMemory(build.source.sha256) ? build : undefined;
  }

  remember(build: StoredBuild): void {
    // A read that began before a take-down can end after it, and must not bring the build back.
    if (this.#entries.get(build.hash)?.build.takenDown) return;
    if (build.takenDown) this.#keep(build, Number.POSITIVE_INFINITY);
    else if (isSettled(build)) this.#keep(build, Date.now() + FRESH_MS);
    else this.#entries.delete(build.hash);
  }

  #keep(build: StoredBuild, freshUntil: number): void {
    const items = build.diagnostics.length + build.stubs.length + build.dependencies.length;
    this.#entries.set(build.hash, { build, freshUntil }, RECORD_BYTES + ITEM_BYTES * items);
  }

  #recall(hash: string): StoredBuild | undefined {
    const entry = this.#entries.get(hash);
    return entry && entry.freshUntil > Date.now() ? entry.build : undefined;
  }

  async #load(hash: string): Promise<StoredBuild | undefined> {
    const build = await loadBuild(this.#backend.store, hash);
    if (build) this.remember(build);
    return build;
  }
}
