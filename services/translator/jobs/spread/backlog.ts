import { ALL_TARGETS } from '#shared/targets';
import type { TargetOrder } from '../../compiler/target-order.ts';
import type { Work } from '../../compiler/work.ts';

/** What each worker keeps ahead of it, to last until the translator can take an offer back. */
const KEPT_MS = 200;

export const totalMs = (pieces: Work[]): number => pieces.reduce((sum, { ms }) => sum + ms, 0);

/** The pieces of a build that are not on offer, and which of them its own workers can spare. */
export class Backlog {
  readonly #workers: number;
  readonly #order: TargetOrder;
  readonly #pieces = new Set<Work>();
  /** When each piece was first seen running. */
  readonly #since = new WeakMap<Work, number>();

  constructor(workers: number, order: TargetOrder) {
    this.#workers = workers;
    this.#order = order;
  }

  get ms(): number {
    return totalMs([...this.#pieces]);
  }

  add(piece: Work): void {
    this.#pieces.add(piece);
  }

  /** Takes up to `count` batches out, each of at least `batchMs` while there is that much to spare. */
  cut(count: number, batchMs: number): Work[][] {
    const batches: Work[][] = [];
    let room = 0;
    for (const piece of this.#spare()) {
      if (room <= 0) {
        if (batches.length >= count) break;
        batches.push([]);
        room = batchMs;
      }
      batches.at(-1)?.push(piece);
      room -= piece.ms;
      this.#pieces.delete(piece);
    }
    return batches;
  }

  /** Modules come first, since code waits for them. Within each kind, it begins at the end that the compiler reaches last. */
  #spare(): Work[] {
    const { over = [], running = [], queued = [] } = Object.groupBy(this.#pieces, ({ state }) => state);
    for (const piece of over) this.#pieces.delete(piece);
    const targets = [undefined, ...this.#order.first, ...ALL_TARGETS];
    queued.sort((a, b) => targets.indexOf(b.target) - targets.indexOf(a.target) || a.ms - b.ms);

    // The compiler's next piece is now the last.
    const kept = running.map((piece) => this.#msLeft(piece));
    const isEnough = (): boolean =>
      kept.length >= this.#workers && kept.reduce((a, b) => a + b) >= KEPT_MS * this.#workers;
    while (queued.length > 0 && !isEnough()) kept.push(queued.pop()?.ms ?? 0);
    return queued.sort((a, b) => Number(b.kind === 'prepare') - Number(a.kind === 'prepare'));
  }

  #msLeft(piece: Work): number {
    const since = this.#since.get(piece) ?? Date.now();
    this.#since.set(piece, since);
    return Math.max(since + piece.ms - Date.now(), 0);
  }
}
