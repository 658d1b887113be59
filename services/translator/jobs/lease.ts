import { randomUUID } from 'node:crypto';
import type { Stage } from '#shared/builds/build-record';
import { loadBuild, updateBuild } from '#shared/builds/build-store';
import type { Versioned } from '#shared/builds/json-record';
import type { StoredBuild, StoredState } from '#shared/builds/stored-build';
import { nextTurn, stateOf, type Turn, withState, withTurnEnded } from '#shared/builds/target-states';
import type { Target } from '#shared/targets';
import type { JobContext } from './job-context.ts';
import { activeLeases, THIS_TRANSLATOR, tenancyOf } from './lease-holder.ts';
import { StageClock } from './stage-clock.ts';

/** A new stage is written at most this often, so a small build ends before it pays for any such write. */
export const PROGRESS_MS = 250;

export type Change = (build: StoredBuild) => StoredBuild;

/**
 * The right to finish one turn of a build.
 *
 * Claiming is a conditional write, so of two translators one wins. Every later write checks that the record still has
 * this lease's id. So a translator that stalled past its lease and was replaced can write nothing more, and the first
 * outcome stored is the only one. Clocks only decide when to take over, never who may finish.
 */
export class Lease {
  readonly turn: Turn;
  readonly #context: JobContext;
  readonly #id: string;
  readonly #lost = new AbortController();
  readonly #clock: StageClock;
  readonly #timer: NodeJS.Timeout;
  #record: Versioned<StoredBuild>;
  #waiting: string | undefined;
  #writes: Promise<unknown> = Promise.resolve();
  #isTicking = false;
  #isOver = false;
  #hear: ((build: StoredBuild | undefined) => void) | undefined;
  #stopListening: (() => void) | undefined;

  /** Undefined if the build has nothing left to do, or is another translator's. */
  static async claim(context: JobContext, seen: Versioned<StoredBuild>): Promise<Lease | undefined> {
    const id = randomUUID();
    const take = (build: StoredBuild | undefined): StoredBuild | undefined => {
      const turn = build && nextTurn(build);
      const tenancy = build && tenancyOf(context, build);
      if (!turn || tenancy === 'held') return undefined;
      return {
        ...withState(build, turn, { status: 'translating', stage: 'unpack' }),
        lease: terms(context, id),
        attempts: build.attempts + Number(turn === 'main'),
        interruptions: build.interruptions + Number(tenancy === 'orphaned'),
      };
    };
    let lease: Lease | undefined;
    activeLeases.add(id);
    try {
      const update = await updateBuild(context, seen.value.hash, take, seen);
      lease = update?.written ? new Lease(context, id, update) : undefined;
      return lease;
    } finally {
      if (!lease) activeLeases.delete(id);
    }
  }

  private constructor(context: JobContext, id: string, record: Versioned<StoredBuild>) {
    this.turn = nextTurn(record.value) as Turn;
    this.#context = context;
    this.#id = id;
    this.#record = record;
    this.#clock = new StageClock(record.value.ticket.queuedAt);
    this.#timer = setInterval(() => this.#tick(), Math.min(PROGRESS_MS, (context.settings.leaseSeconds * 1000) / 3));
  }

  get build(): StoredBuild {
    return this.#record.value;
  }

  /** Aborted when the build turns out to have been taken over or taken down. */
  get lost(): AbortSignal {
    return this.#lost.signal;
  }

  enter(stage: Stage): void {
    this.#clock.enter(stage);
  }

  /** Says in the record what holds the build up, or that nothing does any more. */
  waitFor(progress: string | undefined): void {
    this.#waiting = progress;
  }

  /** Tells of each target that is put first, in order and perhaps more than once. An API elsewhere is heard within a tick. */
  onFirst(listener: (target: Target) => void): void {
    this.#hear = (build): void => {
      for (const target of build?.first ?? []) listener(target);
    };
    this.#stopListening = this.#context.events?.on(this.build.hash, this.#hear);
    this.#hear(this.build);
  }

  /** Changes the record, after any earlier write. Undefined if the lease was lost, or has been given up. */
  write(change: Change): Promise<StoredBuild | undefined> {
    if (this.#isOver) return Promise.resolve(undefined);
    const written = this.#writes.then(() => this.#writeIfHeld(change));
    this.#writes = written.catch(() => undefined);
    return written;
  }

  /** Stores the turn's outcome, with what `join` adds to the record. */
  finish(outcome: Partial<StoredState>, join: Change = (build) => build): Promise<StoredBuild | undefined> {
    const timings = this.#clock.stop();
    return this.#lastWrite((build) => withTurnEnded(join(build), this.turn, { ...outcome, timings }));
  }

  /** Hands the turn back unfinished, which does not count against it as a crash would. */
  async release(): Promise<void> {
    const queued = { status: 'queued', stage: 'queue', waiting: undefined, timings: {} } as const;
    await this.#lastWrite((build) => ({ ...withState(build, this.turn, queued), lease: undefined }));
  }

  /** Call it on every path. */
  close(): void {
    clearInterval(this.#timer);
    this.#stopListening?.();
    activeLeases.delete(this.#id);
  }

  async #tick(): Promise<void> {
    if (this.#isTicking) return;
    this.#isTicking = true;
    const { store, log } = this.#context;
    const { hash } = this.build;
    // The work goes on through an outage: if nobody has taken over by its end, the outcome can still be stored.
    if (this.#isRenewalDue())
      await this.#renew().catch((err: unknown) => log.warn({ hash, err }, 'could not renew the lease'));
    else if (this.#hear) loadBuild(store, hash).then(this.#hear, () => undefined);
    this.#isTicking = false;
  }

  #isRenewalDue(): boolean {
    const { stage, waiting } = stateOf(this.build, this.turn) ?? {};
    const left = (this.build.lease?.expiresAt ?? 0) - Date.now();
    return (
      stage !== this.#clock.stage ||
      waiting !== this.#waiting ||
      left < (this.#context.settings.leaseSeconds * 2000) / 3
    );
  }

  async #renew(): Promise<void> {
    const progress = { stage: this.#clock.stage, waiting: this.#waiting, timings: { ...this.#clock.timings } };
    const renewed = await this.write((build) => ({
      ...withState(build, this.turn, progress),
      lease: terms(this.#context, this.#id),
    }));
    this.#hear?.(renewed);
  }

  #lastWrite(change: Change): Promise<StoredBuild | undefined> {
    clearInterval(this.#timer);
    this.#isOver = true;
    return this.#writes.then(() => this.#writeIfHeld(change));
  }

  async #writeIfHeld(change: Change): Promise<StoredBuild | undefined> {
    const ifHeld = (build?: StoredBuild): StoredBuild | undefined =>
      build?.lease?.id === this.#id ? change(build) : undefined;
    const update = await updateBuild(this.#context, this.build.hash, ifHeld, this.#record);
    if (update?.written) {
      this.#record = update;
      return update.value;
    }
    clearInterval(this.#timer);
    this.#lost.abort();
    return undefined;
  }
}

function terms({ settings }: JobContext, id: string): StoredBuild['lease'] {
  return { id, translator: THIS_TRANSLATOR, expiresAt: Date.now() + settings.leaseSeconds * 1000 };
}
