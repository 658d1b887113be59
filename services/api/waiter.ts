import { requireBuild } from '#shared/builds/build-store';
import { isPending, type StoredBuild } from '#shared/builds/stored-build';
import { isOverdue, resendIfOverdue } from '#shared/builds/tickets';
import type { Api } from './api.ts';

/** Each poll is a subrequest in a Worker, which may make 50 in all. */
const MOST_POLLS = 20;
const FIRST_POLL_MS = 40;
const LEAST_GROWTH = 0.25;
/** Events tell only of this process's writes, and a translator elsewhere may share the store. */
const POLL_BESIDE_EVENTS_MS = 1000;

/** One request's patience: however often it waits, it keeps to one deadline and one budget of reads. */
export class Waiter {
  readonly #api: Api;
  readonly #request: Request;
  readonly #start = Date.now();
  readonly #totalMs: number;
  #polls = 0;
  #hasResent = false;

  constructor(api: Api, request: Request, seconds: number) {
    this.#api = api;
    this.#request = request;
    this.#totalMs = seconds * 1000;
  }

  untilEnded(build: StoredBuild): Promise<StoredBuild> {
    return this.whileTrue(build, isPending);
  }

  /** Returns the latest record, when `holds` is false of it or time is up. `mostMs` can cut the wait shorter. */
  async whileTrue(
    seen: StoredBuild,
    holds: (build: StoredBuild) => boolean,
    mostMs = this.#totalMs,
  ): Promise<StoredBuild> {
    const { events, builds } = this.#api;
    const deadline = Math.min(this.#start + this.#totalMs, Date.now() + mostMs);
    let build = seen;
    // `seen` was read before listening began, so with events the first look is at once.
    let stirred = events !== undefined;
    let told: StoredBuild | undefined;
    let wake = (): void => undefined;
    const stopListening = events?.on(seen.hash, (written) => {
      told = written;
      stirred = true;
      wake();
    });
    try {
      while (holds(build)) {
        await this.#resendOnce(build);
        const left = deadline - Date.now();
        if (left <= 0 || this.#polls >= MOST_POLLS || this.#request.signal.aborted) break;
        if (!stirred) {
          await new Promise<void>((resolve) => {
            const timer = setTimeout(resolve, Math.min(this.#nextPause(), left));
            wake = (): void => {
              clearTimeout(timer);
              resolve();
            };
          });
        }
        stirred = false;
        const news = told;
        told = undefined;
        build = news ? requireBuild(seen.hash, news) : await builds.requireLatest(seen.hash);
        if (!events) this.#polls++;
      }
      return build;
    } finally {
      stopListening?.();
    }
  }

  /** Pauses grow by whatever ratio spreads the polls that are left over the time that is left. */
  #nextPause(): number {
    if (this.#api.events) return POLL_BESIDE_EVENTS_MS;
    const elapsed = Math.max(Date.now() - this.#start, FIRST_POLL_MS / LEAST_GROWTH);
    const pollsLeft = MOST_POLLS - this.#polls;
    if (pollsLeft <= 1) return this.#totalMs;
    return elapsed * Math.max((this.#totalMs / elapsed) ** (1 / pollsLeft) - 1, LEAST_GROWTH);
  }

  /** The record was read, so a queue that is down is no reason to fail the request. */
  async #resendOnce(build: StoredBuild): Promise<void> {
    if (this.#hasResent || !isOverdue(this.#api, build)) return;
    this.#hasResent = true;
    await resendIfOverdue(this.#api, build).catch((err: unknown) =>
      this.#api.log.warn({ hash: build.hash, err }, 'could not send an overdue build again'),
    );
  }
}
