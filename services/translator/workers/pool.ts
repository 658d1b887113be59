// Two lanes of workers. Large jobs compile in the bulk lane at a low priority, so a small job finds the express lane free
// and the processor too. A task that turns out slow is left to finish at the low priority, outside its lane.
import type { Confinement } from '../model/confinement.ts';
import { type Assignment, Lane } from './lane.ts';
import type { Queued } from './task-queue.ts';
import type { Result, Task } from './tasks.ts';
import { Worker } from './worker.ts';
import type { WorkerSetup } from './worker-command.ts';

export interface Placement extends Queued {
  lane: 'express' | 'bulk';
  /** Asked when the task's turn comes. If it says no, the task is dropped. */
  claim?: () => boolean;
}

const SLOW_AFTER_MS = 5000;

export class Pool {
  readonly #size: number;
  readonly #alone: boolean;
  readonly #lanes: Record<Placement['lane'], Lane>;
  readonly #workers = new Set<Worker>();
  readonly #slow = new Set<Worker>();
  readonly #running = new Map<Worker, AbortSignal>();
  readonly #watched = new WeakSet<AbortSignal>();
  #closedFor: Error | undefined;

  /** `alone` is for one user at a terminal: no job gives way to another, and nothing is loaded before it is needed. */
  constructor(setup: WorkerSetup, size: number, alone = false) {
    const spawn = (express: boolean): Worker => {
      const worker = new Worker(setup, express && !alone);
      if (!express)
        void worker.ready.then(
          () => worker.lowerPriority(),
          () => {},
        );
      this.#workers.add(worker);
      void worker.ended.then(() => this.#workers.delete(worker));
      return worker;
    };
    this.#size = size;
    this.#alone = alone;
    this.#lanes = { express: new Lane(size, () => spawn(true)), bulk: new Lane(size, () => spawn(false)) };
  }

  async warmUp(): Promise<Confinement> {
    const [confinement] = await this.#lanes.express.warmUp();
    return confinement as Confinement;
  }

  pids(): number[] {
    return [...this.#workers].flatMap(({ pid }) => pid ?? []);
  }

  async run<T extends Task>(task: T, placement: Placement): Promise<Result<T['kind']>> {
    if (this.#closedFor) throw this.#closedFor;
    for (const signal of [placement.cancel, placement.kill]) this.#watch(signal);
    const { promise, resolve, reject } = Promise.withResolvers<Result<T['kind']>>();
    this.#lanes[this.#alone ? 'express' : placement.lane].add({
      ...placement,
      refuse: reject,
      start: async (worker) =>
        placement.claim?.() === false
          ? reject('dropped')
          : this.#supervise(worker, task, placement).then(resolve, reject),
    });
    return promise;
  }

  reorder(): void {
    for (const lane of Object.values(this.#lanes)) lane.queue.reorder();
  }

  async close(reason: Error): Promise<void> {
    this.#closedFor = reason;
    for (const lane of Object.values(this.#lanes)) lane.close(reason);
    for (const worker of this.#workers) worker.kill(reason);
    await Promise.all([...this.#workers].map(({ ended }) => ended));
  }

  /** One listener for each signal, however many thousand tasks share it. */
  #watch(signal: AbortSignal): void {
    signal.throwIfAborted();
    if (this.#watched.has(signal)) return;
    this.#watched.add(signal);
    signal.addEventListener('abort', () => {
      const isStopped = ({ cancel, kill }: Assignment): boolean => cancel === signal || kill === signal;
      for (const lane of Object.values(this.#lanes)) {
        for (const assignment of lane.queue.remove(isStopped)) assignment.refuse(signal.reason);
      }
      for (const [worker, kill] of this.#running) {
        if (kill === signal) worker.kill(signal.reason);
      }
    });
  }

  async #supervise<T extends Task>(worker: Worker, task: T, { lane, kill }: Placement): Promise<Result<T['kind']>> {
    const watchdog = setInterval(() => {
      if (this.#alone || this.#slow.has(worker) || this.#slow.size >= this.#size) return;
      this.#slow.add(worker);
      worker.lowerPriority();
      this.#lanes[lane].disown(worker);
    }, SLOW_AFTER_MS);
    this.#running.set(worker, kill);
    try {
      return await worker.run(task);
    } finally {
      clearInterval(watchdog);
      this.#running.delete(worker);
      this.#slow.delete(worker);
    }
  }
}
