import type { Backend } from '#shared/builds/backend';
import { loadBuild } from '#shared/builds/build-store';
import { pendingPrefix } from '#shared/builds/store-layout';
import { nextTurn } from '#shared/builds/target-states';
import { ANONYMOUS, hashOfTicket } from '#shared/builds/tickets';
import { NeError } from '#shared/errors/ne-error';

const MINUTE_MS = 60_000;
/** A ticket outlives its build by a moment, so this many are checked before an owner is turned away. */
const MOST_RECHECKS = 6;

interface Admission {
  owner: string;
  hash: string;
  at: number;
}

/** What each owner may ask of the service. */
export class Quotas {
  readonly #backend: Backend;
  readonly #buckets = new Map<string, { writes: number; at: number }>();
  /** Builds that this process is letting in, whose tickets may not be stored yet. */
  readonly #admissions = new Set<Admission>();

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** A token bucket that holds one minute's writes. Each process counts by itself. */
  countWrite(owner: string): void {
    const limit = this.#backend.settings.writesPerMinute;
    const now = Date.now();
    const last = this.#buckets.get(owner) ?? { writes: limit, at: now };
    const writes = Math.min(last.writes + (Math.max(now - last.at, 0) * limit) / MINUTE_MS, limit);
    if (writes < 1) {
      throw new NeError('rate_limited', `${owner} may make ${limit} writes a minute (NE_MAX_WRITES_PER_MINUTE).`, {
        retryAfterSeconds: Math.ceil(((1 - writes) * 60) / limit),
      });
    }
    this.#buckets.set(owner, { writes: writes - 1, at: now });
  }

  /**
   * Runs `submit` with the check that it must pass before starting a build. An earlier build of this process is either
   * still among the admissions or has its ticket, so simultaneous uploads cannot slip past the cap together.
   */
  async admitting<T>(owner: string, hash: string, submit: (admit: () => Promise<void>) => Promise<T>): Promise<T> {
    const admission = { owner, hash, at: Date.now() };
    try {
      return await submit(() => {
        // A Worker that is cancelled runs no `finally`.
        for (const old of this.#admissions) if (old.at < admission.at - MINUTE_MS) this.#admissions.delete(old);
        const earlier = [...this.#admissions].filter((other) => other.owner === owner);
        this.#admissions.add(admission);
        return this.#checkPending(admission, new Set(earlier.map((other) => other.hash)));
      });
    } finally {
      this.#admissions.delete(admission);
    }
  }

  async #checkPending({ owner, hash }: Admission, arriving: Set<string>): Promise<void> {
    const { store, settings } = this.#backend;
    const most = owner === ANONYMOUS ? settings.anonymousBuilds : settings.pendingBuilds;
    const tickets = await Array.fromAsync(store.list(pendingPrefix(owner)));
    tickets.sort((a, b) => a.modified.getTime() - b.modified.getTime());
    const pending = new Set([...tickets.map(({ key }) => hashOfTicket(key)), ...arriving]);
    pending.delete(hash);
    for (const other of [...pending.difference(arriving)].slice(0, MOST_RECHECKS)) {
      if (pending.size < most) return;
      const build = await loadBuild(store, other);
      if (build && !nextTurn(build)) pending.delete(other);
    }
    if (pending.size < most) return;
    const message =
      owner === ANONYMOUS
        ? `Requests with no token may have ${most} builds pending for a further target (NE_MAX_ANONYMOUS_BUILDS).`
        : `${owner} may have ${most} builds pending (NE_MAX_PENDING_BUILDS).`;
    throw new NeError('too_many_pending_builds', message, { retryAfterSeconds: 2 });
  }
}
