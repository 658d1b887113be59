// A task whose result belongs in the cache, so that any translator with the same toolchain can do it. It never leaves its
// own build's queue until it is done, so a build depends on no one: help only makes the result turn up sooner.
import type { Target } from '#shared/targets';
import type { Placement } from '../workers/pool.ts';
import type { CompileTask, PrepareTask, Result } from '../workers/tasks.ts';
import { decodeEntry, encodeEntry, isIntact } from './cache-entry.ts';
import type { Workshop } from './workshop.ts';

export type WorkTask = PrepareTask | CompileTask;

/** What a build's caller sees of it. */
export interface Work {
  readonly key: string;
  readonly owner: string;
  readonly kind: WorkTask['kind'];
  readonly target: Target | undefined;
  /** Roughly how much processor time it takes. */
  readonly ms: number;
  /** It is over when it is done, has failed, or is no longer needed. */
  readonly state: 'queued' | 'running' | 'over';
  readonly over: Promise<void>;
  /** All that `Compiler.perform` needs. */
  pack(): Uint8Array;
  /** Someone else has it, so it goes behind the build's other work. */
  defer(): void;
  /** Looks in the cache. If the result is there, the build takes it, and this is over. */
  collect(): Promise<boolean>;
}

const INSTRUCTIONS_IN_A_MS = 24;
const BITCODE_BYTES_IN_A_MS = 1000;
const LEAST_MS = 3;
/** Past every rank that a target can have. */
const DEFERRED = 1000;

export class QueuedWork<T extends WorkTask = WorkTask> implements Work {
  readonly key: string;
  readonly owner: string;
  readonly kind: T['kind'];
  readonly target: Target | undefined;
  readonly ms: number;
  state: Work['state'] = 'queued';
  readonly over: Promise<void>;
  readonly result: Promise<Result<T['kind']>>;
  /** The result, once there is one. */
  made: Result<T['kind']> | undefined;
  /** Whether the cache lacked it. */
  missed = false;
  readonly #outcome = Promise.withResolvers<Result<T['kind']>>();
  readonly #workshop: Workshop;
  readonly #task: T;
  #deferred = false;

  constructor(workshop: Workshop, owner: string, task: T, instructions = 0) {
    this.#workshop = workshop;
    this.#task = task;
    this.key = workshop.store.keyOf(owner, task);
    this.owner = owner;
    this.kind = task.kind;
    this.target = task.kind === 'compile' ? task.target : undefined;
    this.ms =
      LEAST_MS + (this.target ? instructions / INSTRUCTIONS_IN_A_MS : task.bytes.length / BITCODE_BYTES_IN_A_MS);
    this.result = this.#outcome.promise;
    this.over = this.result.then(
      () => {},
      () => {},
    );
  }

  /** Resolves to whether it was done here. */
  async run(place: Omit<Placement, 'owner' | 'cost'>): Promise<boolean> {
    this.missed = true;
    const rank = (): number => (place.rank?.() ?? 0) + (this.#deferred ? DEFERRED : 0);
    const claim = (): boolean => {
      if (this.state === 'queued') this.state = 'running';
      return this.state === 'running';
    };
    try {
      this.#finish(
        await this.#workshop.pool.run(this.#task, { ...place, owner: this.owner, cost: this.ms, rank, claim }),
      );
      return true;
    } catch (error) {
      this.drop(error);
      return false;
    }
  }

  drop(reason: unknown): void {
    this.state = 'over';
    this.#outcome.reject(reason);
  }

  pack(): Uint8Array {
    return encodeEntry(this.#workshop.toolchain.id, { owner: this.owner, task: this.#task } satisfies Packed);
  }

  defer(): void {
    this.#deferred = true;
    this.#workshop.pool.reorder();
  }

  async collect(): Promise<boolean> {
    const found = await this.#workshop.store.get<Result<T['kind']>>(this.key);
    if (found) this.#finish(found);
    return found !== undefined;
  }

  #finish(result: Result<T['kind']>): void {
    this.state = 'over';
    this.made ??= result;
    this.#outcome.resolve(result);
  }
}

interface Packed {
  owner: string;
  task: WorkTask;
}

/** Nothing if the bytes are damaged, or were packed by another toolchain. */
export function unpackWork({ toolchain }: Workshop, packed: Uint8Array): Packed | undefined {
  return isIntact(toolchain.id, packed) ? decodeEntry(packed) : undefined;
}
