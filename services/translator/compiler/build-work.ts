// All that one build asks of the workers, in the order in which its caller wants the results.
import type { Place } from '../workers/compile-module.ts';
import type { Placement } from '../workers/pool.ts';
import type { Code, CompileTask, PrepareTask, Result } from '../workers/tasks.ts';
import { QueuedWork, type Work, type WorkTask } from './work.ts';
import type { Workshop } from './workshop.ts';

/** A build that turns out to have more to do than this leaves the express lane. */
const EXPRESS_MS = 800;
/** Before any target, since no code can be generated for a module until it is prepared. */
const PREPARING = -1;

export class BuildWork {
  readonly workshop: Workshop;
  readonly place: Place;
  readonly #rankOf: (code: Code) => number;
  readonly #onWork: ((work: Work) => void) | undefined;
  /** By key, so that what several modules or targets have in common is done once. */
  readonly #all = new Map<string, QueuedWork>();
  readonly #needed = new Set<QueuedWork>();
  readonly #running: Promise<unknown>[] = [];
  readonly #storing: Promise<void>[] = [];
  #ms = 0;

  constructor(workshop: Workshop, place: Place, rankOf: (code: Code) => number, onWork?: (work: Work) => void) {
    this.workshop = workshop;
    this.place = place;
    this.#rankOf = rankOf;
    this.#onWork = onWork;
  }

  prepare(owner: string, task: PrepareTask): Promise<Result<'prepare'>> {
    const work = this.#add(new QueuedWork(this.workshop, owner, task), (added) => this.#run(added, () => PREPARING));
    return this.need(work);
  }

  /** Begins it, on the guess that it will be needed. What is `apart` has a cache entry of its own. */
  compile(owner: string, task: CompileTask, instructions: number, apart: boolean): QueuedWork<CompileTask> {
    return this.#add(new QueuedWork(this.workshop, owner, task, instructions), async (work) => {
      if (apart && ((await work.collect()) || work.state === 'over')) return;
      const running = this.#run(work, () => this.#rankOf(task));
      if (apart && (await running)) this.#storing.push(this.workshop.store.put(work.key, work.made));
    });
  }

  need<T extends WorkTask>(work: QueuedWork<T>): Promise<Result<T['kind']>> {
    this.#needed.add(work);
    return work.result;
  }

  /** Of these, or of all, drops what nothing needs and no worker has begun. */
  dropGuesses(guesses: Iterable<QueuedWork> = this.#all.values()): void {
    for (const work of guesses) {
      if (this.#needed.has(work) || work.state !== 'queued') continue;
      work.drop('not needed');
      this.#all.delete(work.key);
    }
  }

  /** Resolves when what has been made is in the cache. */
  stored(): Promise<unknown> {
    return Promise.all(this.#storing);
  }

  /** Resolves when no worker is busy for the build any more, with a wrong guess or with what a helper did first. */
  idle(): Promise<unknown> {
    return Promise.all(this.#running);
  }

  #add<T extends WorkTask>(work: QueuedWork<T>, begin: (work: QueuedWork<T>) => unknown): QueuedWork<T> {
    const known = this.#all.get(work.key);
    if (known) return known as QueuedWork<T>;
    this.#all.set(work.key, work);
    begin(work);
    return work;
  }

  #run(work: QueuedWork, rank: Placement['rank']): Promise<boolean> {
    this.#ms += work.ms;
    if (this.#ms > EXPRESS_MS) this.place.lane = 'bulk';
    const running = work.run({ ...this.place, rank });
    this.#running.push(running);
    this.#onWork?.(work);
    return running;
  }
}
