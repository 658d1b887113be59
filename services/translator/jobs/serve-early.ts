import { TARGETS, type Target } from '#shared/targets';
import type { JobContext } from './job-context.ts';
import { type Change, type Lease, PROGRESS_MS } from './lease.ts';

/** Stores a program and its bundle, and says how they join the record. */
type Prepare = () => Promise<Change>;

/**
 * Serves each main target while the others are still being built. That costs a write of the record, so a program is held
 * back until someone waits for it or the build has proved slow, and the last one is left to the build's outcome.
 */
export class EarlyPrograms {
  readonly #context: JobContext;
  readonly #lease: Lease;
  readonly #held = new Map<Target, Prepare>();
  readonly #awaited = new Set<Target>();
  readonly #serving: Promise<unknown>[] = [];
  readonly #timer: NodeJS.Timeout;
  #holdsBack = true;
  #unlinked: number;

  constructor(context: JobContext, lease: Lease, alreadyLinked: number) {
    this.#context = context;
    this.#lease = lease;
    this.#unlinked = TARGETS.length - alreadyLinked;
    this.#timer = setTimeout(() => this.serveAll(), PROGRESS_MS);
  }

  linked(target: Target, prepare: Prepare): void {
    if (--this.#unlinked > 0) this.#held.set(target, prepare);
    else this.close();
    this.#release();
  }

  awaited(target: Target): void {
    this.#awaited.add(target);
    this.#release();
  }

  /** Also for a build that fails, so that what it serves does not depend on how long it took. Never rejects. */
  async serveAll(): Promise<void> {
    clearTimeout(this.#timer);
    this.#holdsBack = false;
    this.#release();
    await Promise.all(this.#serving);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#held.clear();
  }

  #release(): void {
    const { hash } = this.#lease.build;
    for (const [target, prepare] of this.#held) {
      if (this.#holdsBack && !this.#awaited.has(target)) continue;
      this.#held.delete(target);
      // Whatever stops this stops the whole build too, or has passed by its end.
      const serving = prepare()
        .then((join) => this.#lease.write(join))
        .catch((err: unknown) => this.#context.log.debug({ hash, target, err }, 'could not serve a program early'));
      this.#serving.push(serving);
    }
  }
}
