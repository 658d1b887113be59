import { availableParallelism } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Delivery } from '#shared/queue/queue';
import { handleDelivery } from './handle-delivery.ts';
import type { JobContext } from './job-context.ts';
import { announce, sweep } from './sweep.ts';

const RECEIVE_SECONDS = 20;
/** With every place taken and no job ending for this long, the jobs are large ones, and a newcomer may need a look. */
const STALL_MS = 100;
/** How long a job beyond its owner's share may wait for a place before it goes back to the queue. */
const HOLD_MS = 400;
/** Dropping an invitation is so quick that a busy translator would get to them all before an idle one. */
const AFTER_INVITATION_MS = 50;
/** How many owners' shares may run at once. */
const MOST_SHARES = 4;

/** Handles deliveries and sweeps until `signal` aborts, then resolves when the jobs in flight have ended. */
export async function consume(context: JobContext, signal: AbortSignal): Promise<void> {
  await Promise.all([new Consumer(context, signal).run(), keepHouse(context, signal)]);
}

async function keepHouse(context: JobContext, signal: AbortSignal): Promise<void> {
  // After a restart of the only machine, whatever is pending may have lost its message, or its translator.
  for (let everything = context.singleHost; !signal.aborted; everything = false) {
    await announce(context);
    await sweep(context, { everything });
    await pause(context.settings.sweepSeconds * 1000, signal);
  }
}

/**
 * Keeps one share of jobs in flight: more than there are cores, since a job also waits for the store, but few enough
 * to leave the rest of the queue to other translators. Only while those are stalled does it take more, one at a time,
 * to find another owner's job. The compiler then divides its workers between the owners.
 */
class Consumer {
  readonly #context: JobContext;
  readonly #signal: AbortSignal;
  readonly #share: number;
  readonly #running = new Map<Promise<unknown>, string>();
  /** These take no place: they give way to builds in the compiler, and must not keep an upload in the queue. */
  readonly #helping = new Set<Promise<unknown>>();
  #onJobEnd = (): void => undefined;

  constructor(context: JobContext, signal: AbortSignal) {
    this.#context = context;
    this.#signal = signal;
    this.#share = context.settings.jobs ?? 2 * (context.settings.workers ?? availableParallelism());
  }

  async run(): Promise<void> {
    const { queue, settings, log } = this.#context;
    const signal = this.#signal;
    while (!signal.aborted) {
      if (this.#running.size >= this.#share && !(await this.#mayTakeAnother())) continue;
      try {
        const max = Math.max(this.#share - this.#running.size, 1);
        const options = { max, waitSeconds: RECEIVE_SECONDS, visibilitySeconds: settings.leaseSeconds, signal };
        const deliveries = await queue.receive(options);
        for (const delivery of deliveries) await this.#take(delivery);
        if (deliveries.at(-1)?.job.kind === 'help') await pause(AFTER_INVITATION_MS, signal);
      } catch (err) {
        log.warn({ err }, 'could not use the queue');
        await pause(settings.retrySeconds * 1000, signal);
      }
    }
    await Promise.all([...this.#running.keys(), ...this.#helping]);
  }

  async #mayTakeAnother(): Promise<boolean> {
    const oneEnded = await this.#oneEndsWithin(STALL_MS);
    return this.#running.size < this.#share * (oneEnded ? 1 : MOST_SHARES) && !this.#signal.aborted;
  }

  async #take(delivery: Delivery): Promise<void> {
    const { kind, owner } = delivery.job;
    if (kind === 'help') {
      const help: Promise<unknown> = handleDelivery(this.#context, delivery).then(() => this.#helping.delete(help));
      this.#helping.add(help);
      return;
    }
    if (!delivery.dead && this.#hasFullShare(owner)) {
      await this.#oneEndsWithin(Math.min(HOLD_MS, (this.#context.settings.leaseSeconds * 1000) / 3));
      if (this.#hasFullShare(owner)) return this.#handBack(delivery);
    }
    const job: Promise<unknown> = handleDelivery(this.#context, delivery).then(() => {
      this.#running.delete(job);
      this.#onJobEnd();
    });
    this.#running.set(job, owner);
  }

  /** As a new message: postponing this one would use up its deliveries, and leave it ahead of other owners' jobs. */
  async #handBack(delivery: Delivery): Promise<void> {
    await this.#context.queue.send(delivery.job);
    await delivery.acknowledge();
  }

  #hasFullShare(owner: string): boolean {
    return [...this.#running.values()].filter((other) => other === owner).length >= this.#share;
  }

  #oneEndsWithin(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds, false);
      this.#onJobEnd = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return delay(milliseconds, undefined, { signal }).catch(() => undefined);
}
