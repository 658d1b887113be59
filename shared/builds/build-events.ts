import type { StoredBuild } from './stored-build.ts';

type Listener = (build: StoredBuild) => void;

const EVERY_BUILD = '*';

/** Tells this process of each build record that it has written. */
export class BuildEvents {
  readonly #listeners = new Map<string, Set<Listener>>();

  /** Returns the function that stops listening. */
  on(hash: string, listener: Listener): () => void {
    const listeners = this.#listeners.get(hash) ?? new Set();
    this.#listeners.set(hash, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(hash);
    };
  }

  onAny(listener: Listener): void {
    this.on(EVERY_BUILD, listener);
  }

  written(build: StoredBuild): void {
    for (const name of [EVERY_BUILD, build.hash]) {
      for (const listener of this.#listeners.get(name) ?? []) listener(build);
    }
  }
}
