// One module's way through one build. Code generation starts as soon as the module is prepared, on the guess that it is
// right about the symbols it uses. Where the link plan then says otherwise, it is lowered again with bindings.
import { NeError } from '#shared/errors/ne-error';
import { byTarget, forEachTarget, type MainTarget } from '#shared/targets';
import type { Bindings, Summary } from '../model/summary.ts';
import { generateCode, type Place, prepareModule } from '../workers/compile-module.ts';
import type { Pool } from '../workers/pool.ts';
import type { Result } from '../workers/tasks.ts';
import type { CacheEntry } from './cache-entry.ts';
import type { SourceModule } from './compiler.ts';
import type { ModuleStore } from './module-store.ts';

export type PendingObjects = Record<MainTarget, Promise<Uint8Array[]>>;

function pending(make: (target: MainTarget) => Promise<Uint8Array[]>): PendingObjects {
  const objects = byTarget(make);
  // Whoever needs them sees their failure; a build that has already failed does not.
  for (const promise of Object.values(objects)) promise.catch(() => {});
  return objects;
}

export class ModuleBuild {
  /** Whether the cache had all that the build needed. */
  hit = true;
  /** Settles when what was made is in the cache. */
  stored: Promise<unknown> = Promise.resolve();
  readonly source: SourceModule;
  readonly #pool: Pool;
  readonly #store: ModuleStore;
  readonly #targets: readonly MainTarget[];
  readonly #key: string;
  readonly #guess = new AbortController();
  #cached: CacheEntry | undefined;
  #guessed: PendingObjects | undefined;

  constructor(source: SourceModule, pool: Pool, store: ModuleStore, targets: readonly MainTarget[]) {
    this.#targets = targets;
    this.source = source;
    this.#pool = pool;
    this.#store = store;
    this.#key = store.keyOf(source);
  }

  /** Returns how many bytes are left to translate. */
  async lookUp(): Promise<number> {
    this.#cached = await this.#store.get(this.#key);
    return this.#cached?.objects ? 0 : this.source.bytes.length;
  }

  /** Its symbols as its author left them, for a module that may never be translated. */
  async outline(place: Place): Promise<Summary> {
    const { bytes, owner } = this.source;
    const key = this.#store.keyOf(this.source, 'outline');
    const cached = await this.#store.get(key);
    if (cached) return cached.summary;
    const summary = await this.#pool
      .run({ kind: 'outline', bytes }, { ...place, owner, cost: bytes.length })
      .catch((error) => this.#blame(error));
    await this.#store.put(key, { summary, portable: new Uint8Array() });
    return summary;
  }

  async analyse(place: Place): Promise<CacheEntry> {
    if (this.#cached) return this.#cached;
    const prepared = await this.#prepare(this.source.bytes, undefined, place);
    this.#guessed = this.#generate(this.#key, prepared, {
      ...place,
      cancel: AbortSignal.any([place.cancel, this.#guess.signal]),
    });
    return prepared;
  }

  async objects(
    { portable, objects }: CacheEntry,
    bindings: Bindings | undefined,
    place: Place,
  ): Promise<PendingObjects> {
    if (!bindings) {
      if (objects) return pending(async (target) => objects[target]);
      // From the source, not the portable form, so that the bytes are those that an empty cache would give.
      return (
        this.#guessed ?? this.#generate(this.#key, await this.#prepare(this.source.bytes, undefined, place), place)
      );
    }
    this.#guess.abort();
    const key = this.#store.keyOf(this.source, bindings);
    const bound = (await this.#store.get(key))?.objects;
    return bound
      ? pending(async (target) => bound[target])
      : this.#generate(key, await this.#prepare(portable, bindings, place), place);
  }

  #prepare(bytes: Uint8Array, bindings: Bindings | undefined, place: Place): Promise<Result<'prepare'>> {
    this.hit = false;
    const mine = { ...place, owner: this.source.owner };
    return prepareModule(this.#pool, { bytes, bindings, trusted: false }, mine).catch((error) => this.#blame(error));
  }

  #generate(key: string, prepared: Result<'prepare'>, place: Place): PendingObjects {
    const mine = { ...place, owner: this.source.owner };
    const objects = pending(async (target) =>
      this.#targets.includes(target)
        ? generateCode(this.#pool, prepared, target, mine).catch((error) => this.#blame(error))
        : prepared.parts.map(() => new Uint8Array()),
    );
    const { summary, portable } = prepared;
    const all = forEachTarget((target) => objects[target]).catch(() => undefined);
    this.stored = Promise.all([
      this.stored,
      all.then((made) => this.#store.put(key, { summary, portable, objects: made })),
    ]);
    return objects;
  }

  #blame(error: unknown): never {
    if (!(error instanceof NeError) || ['build_timeout', 'toolchain_unavailable'].includes(error.code)) throw error;
    const diagnostics = error.diagnostics.map((diagnostic) => ({ ...diagnostic, file: this.source.path }));
    throw new NeError(error.code, error.message, { hint: error.hint, diagnostics });
  }
}
