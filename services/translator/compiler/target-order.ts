import type { Target } from '#shared/targets';

/** The targets that someone is waiting for. They go before a build's others, in the order in which they were asked for. */
export class TargetOrder {
  readonly first: Target[] = [];
  readonly #watchers = new Set<() => void>();

  /** Before the build or during it. */
  putFirst(target: Target): void {
    if (this.first.includes(target)) return;
    this.first.push(target);
    for (const watcher of this.#watchers) watcher();
  }

  /** Returns a function that ends the watch. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }
}
