export interface Queued {
  owner: string;
  /** Names the build, and rises with each, so that the oldest goes first. */
  job: number;
  /** Within a job the lowest goes first. Whoever changes what it returns calls `reorder`. */
  rank?: () => number;
  /** Roughly how long it takes. Within a rank the longest goes first, which lets the cores finish together. */
  cost: number;
  /** Drops the task if it has not begun. One that has is left to finish, which costs less than a new worker. */
  cancel: AbortSignal;
  /** Ends the task's worker. */
  kill: AbortSignal;
}

/** Above zero if `a` goes before `b`. */
const lead = (a: Queued, b: Queued): number =>
  b.job - a.job || (b.rank?.() ?? 0) - (a.rank?.() ?? 0) || a.cost - b.cost;

/** Waiting tasks. Owners take turns, so that none is held up for long by another's backlog. */
export class TaskQueue<T extends Queued> {
  /** In the order of their turns. Each owner's next task is its last. */
  readonly #byOwner = new Map<string, T[]>();
  #isSorted = true;

  add(task: T): void {
    const tasks = this.#byOwner.get(task.owner) ?? [];
    this.#byOwner.set(task.owner, tasks);
    let [low, high] = [0, tasks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (lead(task, tasks[middle] as T) > 0) low = middle + 1;
      else high = middle;
    }
    tasks.splice(low, 0, task);
  }

  /** The owners that have a task waiting, in the order of their turns, with how many. */
  owners(): [owner: string, waiting: number][] {
    return Array.from(this.#byOwner, ([owner, tasks]) => [owner, tasks.length]);
  }

  /** Removes the owner's next task, and sends the owner to the back. */
  take(owner: string): T | undefined {
    if (!this.#isSorted) for (const tasks of this.#byOwner.values()) tasks.sort(lead);
    this.#isSorted = true;
    const tasks = this.#byOwner.get(owner);
    const task = tasks?.pop();
    this.#byOwner.delete(owner);
    if (tasks?.length) this.#byOwner.set(owner, tasks);
    return task;
  }

  reorder(): void {
    this.#isSorted = false;
  }

  remove(unwanted: (task: T) => boolean): T[] {
    return [...this.#byOwner].flatMap(([owner, tasks]) => {
      const kept = tasks.filter((task) => !unwanted(task));
      if (kept.length > 0) this.#byOwner.set(owner, kept);
      else this.#byOwner.delete(owner);
      return tasks.filter(unwanted);
    });
  }
}
