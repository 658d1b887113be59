import type { Backend } from '#shared/builds/backend';
import type { HelpJob } from '#shared/queue/queue';

const FIRST_PATIENCE_MS = 250;

/**
 * The messages that bring helpers to a board. One may be lost, or reach a translator that is busy, so they are sent in
 * rounds for as long as batches lie free: quickly while that brings more helpers, and ever more rarely once it does not.
 */
export class Invitations {
  readonly #backend: Backend;
  readonly #job: HelpJob;
  #sentAt = Number.NEGATIVE_INFINITY;
  #patienceMs = FIRST_PATIENCE_MS;
  #mostTaken = 0;

  constructor(backend: Backend, job: HelpJob) {
    this.#backend = backend;
    this.#job = job;
  }

  async renew(free: number, taken: number): Promise<void> {
    const { queue, settings } = this.#backend;
    // A helper leaves when it finds nothing free, and must then be asked again.
    if (taken > this.#mostTaken || free === 0) this.#patienceMs = FIRST_PATIENCE_MS / 2;
    this.#mostTaken = Math.max(this.#mostTaken, taken);
    if (free === 0 || Date.now() < this.#sentAt + this.#patienceMs) return;
    this.#sentAt = Date.now();
    this.#patienceMs = Math.min(2 * this.#patienceMs, settings.resendSeconds * 1000);
    await Promise.all(Array.from({ length: free }, () => queue.send(this.#job)));
  }
}
