import { randomUUID } from 'node:crypto';
import type { Spread } from '#shared/builds/build-record';
import type { HelpJob } from '#shared/queue/queue';
import type { TargetOrder } from '../../compiler/target-order.ts';
import type { Work } from '../../compiler/work.ts';
import { Backlog, totalMs } from './backlog.ts';
import { Board, type OfferState } from './board.ts';
import type { FleetContext, FleetMember } from './fleet-member.ts';
import { Invitations } from './invitations.ts';

// These times are of work, for each of the translator's workers.
/** With less than this, a build is over before a helper could have fetched a batch and stored its results. */
const WORTH_SPREADING_MS = 1500;
/** A long batch saves calls to the store, and a short one saves waiting for it. They shrink towards the build's end. */
const BATCH_MS = { least: 100, most: 1000 };

const POLL_MS = { least: 50, most: 250 };
/** So many batches are free, and one more for each that is taken. So a build that gets no help offers little. */
const SPARE_OFFERS = 4;

interface Offer {
  pieces: Work[];
  isTaken: boolean;
}

const clamp = (value: number, { least, most }: typeof POLL_MS): number => Math.min(Math.max(value, least), most);
const isQueued = ({ state }: Work): boolean => state === 'queued';
const isOver = ({ state }: Work): boolean => state === 'over';

/**
 * Offers one build's pieces to other translators.
 *
 * A piece never leaves the compiler's own queue: one that a helper has taken only moves to the back, and is dropped when
 * its result turns up in the cache. So the build goes on at its own pace whatever becomes of an offer, a helper or the
 * store, and takes over whatever is left when it has nothing else to do.
 */
export class Spreader {
  readonly #context: FleetContext;
  readonly #fleet: FleetMember;
  readonly #backlog: Backlog;
  readonly #hash: string;
  readonly #board: Board;
  readonly #invitations: Invitations;
  readonly #offers = new Map<string, Offer>();
  readonly #offered = new Set<Work>();
  readonly #chores = new Set<Promise<unknown>>();
  readonly #counts = { pieces: 0, taken: 0, helped: 0, helpers: 0 };
  #seenMs = 0;
  #running: Promise<void> | undefined;
  #isClosed = false;
  #wake = (): void => undefined;

  constructor(
    context: FleetContext,
    fleet: FleetMember,
    { hash, owner }: Pick<HelpJob, 'hash' | 'owner'>,
    order: TargetOrder,
  ) {
    const board = randomUUID();
    this.#context = context;
    this.#fleet = fleet;
    this.#backlog = new Backlog(fleet.workers, order);
    this.#hash = hash;
    this.#board = new Board(context.store, board);
    const { toolchain } = context.compiler;
    this.#invitations = new Invitations(context, { kind: 'help', owner, hash, toolchain, board });
  }

  /** Undefined for a build that offered nothing. */
  get spread(): Spread | undefined {
    const { pieces, taken, helped, helpers } = this.#counts;
    const offered = this.#offered.size;
    return offered > 0 ? { pieces, offered, helped, takenOver: taken - helped, helpers } : undefined;
  }

  add(piece: Work): void {
    this.#backlog.add(piece);
    this.#counts.pieces++;
    this.#seenMs += piece.ms;
    if (this.#seenMs > WORTH_SPREADING_MS * this.#fleet.workers) this.#running ??= this.#run();
  }

  /** Resolves when nothing is on offer any more. Never rejects. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#wake();
    await this.#running;
  }

  async #run(): Promise<void> {
    this.#fleet.spreading++;
    for (await this.#pause(0); !this.#isClosed; await this.#pause(clamp(this.#shareMs() / 8, POLL_MS))) {
      try {
        if (this.#offers.size > 0) this.#follow(await this.#board.look());
        if (this.#isClosed) break;
        await this.#offerMore();
        await this.#invitations.renew(this.#offers.size - this.#taken(), this.#taken());
      } catch (err) {
        this.#context.log.warn({ hash: this.#hash, err }, 'could not spread a build');
        await this.#pause(this.#context.settings.retrySeconds * 1000);
      }
    }
    this.#fleet.spreading--;
    for (const key of this.#offers.keys()) this.#withdraw(key);
    await Promise.all(this.#chores);
  }

  #follow(states: Map<string, OfferState>): void {
    for (const [key, offer] of this.#offers) {
      const { pieces } = offer;
      const state = states.get(key);
      if (state && state !== 'free' && !offer.isTaken) {
        offer.isTaken = true;
        this.#counts.taken += pieces.length;
        for (const piece of pieces) piece.defer();
      }
      if (state === 'done') for (const piece of pieces) this.#chore(this.#collect(piece));
      // A free batch that the compiler has begun is taken back, and the rest of it can be offered again.
      const isLive = offer.isTaken ? state === 'taken' && !pieces.every(isOver) : state && pieces.every(isQueued);
      if (isLive) continue;
      if (!offer.isTaken) for (const piece of pieces) this.#backlog.add(piece);
      this.#withdraw(key);
    }
    this.#counts.helpers = Math.max(this.#counts.helpers, this.#taken(), Math.min(this.#counts.taken, 1));
  }

  async #collect(piece: Work): Promise<void> {
    if (!isOver(piece) && (await piece.collect())) this.#counts.helped++;
  }

  async #offerMore(): Promise<void> {
    const most = Math.min(this.#context.settings.maxHelpers, SPARE_OFFERS + 2 * this.#taken());
    const batchMs = this.#fleet.workers * clamp(this.#shareMs() / (2 * SPARE_OFFERS), BATCH_MS);
    const posts = this.#backlog.cut(most - this.#offers.size, batchMs).map((pieces) => {
      const key = this.#board.newKey();
      this.#offers.set(key, { pieces, isTaken: false });
      for (const piece of pieces) this.#offered.add(piece);
      return this.#board.post(
        key,
        pieces.map((piece) => piece.pack()),
      );
    });
    await Promise.allSettled(posts);
    await Promise.all(posts);
  }

  /** How long the work that nobody has taken would keep each worker busy, with the helpers that there are now. */
  #shareMs(): number {
    const free = [...this.#offers.values()].flatMap(({ pieces, isTaken }) => (isTaken ? [] : pieces));
    return (this.#backlog.ms + totalMs(free)) / this.#fleet.workers / (1 + this.#taken());
  }

  #taken(): number {
    return [...this.#offers.values()].filter(({ isTaken }) => isTaken).length;
  }

  #withdraw(key: string): void {
    this.#offers.delete(key);
    this.#chore(this.#board.remove(key));
  }

  /** One that fails leaves a piece to the compiler, or an offer to expire with the cache. */
  #chore(work: Promise<unknown>): void {
    const chore: Promise<unknown> = work.catch(() => undefined).then(() => this.#chores.delete(chore));
    this.#chores.add(chore);
  }

  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#isClosed ? 0 : milliseconds);
      this.#wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
