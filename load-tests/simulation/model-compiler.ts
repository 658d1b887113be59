// A compiler that only takes time. It queues a trace's pieces in the real one's order, and lets them be shared in the same way.
import { ALL_TARGETS, type Target } from '#shared/targets';
import type { Work } from '#translator/compiler/work';
import type { Trace, TracedPiece } from './trace.ts';

/** The results that all translators can see, by the piece's place in its trace. */
export interface ModelCache {
  has(piece: number): Promise<boolean>;
  add(piece: number): void;
}

interface Task {
  rank: number;
  cost: number;
  run(): Promise<void> | undefined;
}

const DEFERRED = 1000;
const HELPING = 2000;

/** On the global timers, which the simulation replaces. */
export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

const rankOf = (target: Target | undefined): number => (target ? ALL_TARGETS.indexOf(target) : -1);

export class ModelCompiler {
  /** What compiling a piece comes to. A test makes it hang or fail. */
  execute: (piece: TracedPiece) => Promise<void> = ({ ms }) => sleep(ms);
  readonly #trace: Trace;
  readonly #cache: ModelCache;
  readonly #tasks: Task[] = [];
  #idle: number;

  constructor(trace: Trace, workers: number, cache: ModelCache) {
    this.#trace = trace;
    this.#cache = cache;
    this.#idle = workers;
  }

  async build(onWork?: (work: Work) => void): Promise<void> {
    const { pieces, linkMs, ownMs } = this.#trace;
    const results: Promise<void>[] = [];
    const add = async (index: number, after?: Promise<unknown>): Promise<void> => {
      await after;
      const { work, result } = this.#queuePiece(index);
      onWork?.(work);
      await result;
    };
    for (const [index, { target }] of pieces.entries()) if (!target) results[index] = add(index);
    const prepared = Promise.all(results);
    for (const [index, { target, after }] of pieces.entries()) {
      if (target) results[index] = add(index, typeof after === 'number' ? results[after] : prepared);
    }
    const links = ALL_TARGETS.map(async (target) => {
      await Promise.all(results.filter((_, index) => [undefined, target].includes(pieces[index]?.target)));
      await this.#inTurn(rankOf(target), () => sleep(linkMs[target] ?? 0));
    });
    await Promise.all(links);
    await sleep(ownMs);
  }

  async perform(packed: Uint8Array): Promise<boolean> {
    const index = Buffer.from(packed.subarray(0, 4)).readUInt32LE();
    await this.#inTurn(HELPING, () => this.execute(this.#trace.pieces[index] as TracedPiece));
    this.#cache.add(index);
    return true;
  }

  #queuePiece(index: number): { work: Work; result: Promise<void> } {
    const piece = this.#trace.pieces[index] as TracedPiece;
    const { promise: result, resolve, reject } = Promise.withResolvers<void>();
    let state: Work['state'] = 'queued';
    const task: Task = {
      rank: rankOf(piece.target),
      cost: piece.estimateMs,
      run: () => {
        if (state !== 'queued') return undefined;
        state = 'running';
        return this.execute(piece).then(() => {
          this.#cache.add(index);
          resolve();
        }, reject);
      },
    };
    const end = (): void => {
      state = 'over';
    };
    const work: Work = {
      ...{ key: String(index), owner: 'model', target: piece.target, ms: piece.estimateMs },
      kind: piece.target ? 'compile' : 'prepare',
      get state(): Work['state'] {
        return state;
      },
      over: result.then(end, end),
      pack(): Uint8Array {
        const bytes = Buffer.alloc(Math.max(piece.packedBytes, 4));
        bytes.writeUInt32LE(index);
        return bytes;
      },
      defer(): void {
        task.rank += DEFERRED;
      },
      collect: async () => {
        const isThere = await this.#cache.has(index);
        if (isThere) resolve();
        return isThere;
      },
    };
    this.#queue(task);
    return { work, result };
  }

  #inTurn(rank: number, run: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => this.#queue({ rank, cost: 0, run: () => run().then(resolve, reject) }));
  }

  /** A burst of tasks is all queued before any is chosen. */
  #queue(task: Task): void {
    this.#tasks.push(task);
    if (this.#idle > 0) void this.#work();
  }

  async #work(): Promise<void> {
    this.#idle--;
    await sleep(0);
    while (this.#tasks.length > 0) {
      await this.#tasks
        .sort((a, b) => a.rank - b.rank || b.cost - a.cost)
        .shift()
        ?.run();
    }
    this.#idle++;
  }
}
