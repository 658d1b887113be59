/**
 * A ticket is an empty object, `pending/<owner>/<hash>.<random>`, stored before its build's record and removed after the
 * last turn ends. Listing tickets gives an owner's pending builds, and lets a sweep find a build whose message was lost.
 * No two requests share a ticket, so clearing up after a failed build cannot remove the ticket of its retry.
 */
import type { Backend } from './backend.ts';
import { loadBuild, requireBuild, updateBuild } from './build-store.ts';
import { pendingPrefix } from './store-layout.ts';
import type { StoredBuild } from './stored-build.ts';
import { nextTurn } from './target-states.ts';

const MAX_RESEND_MS = 15 * 60_000;

/** Who holds the tickets, and takes the turns in the queue, of all callers with no token. No owner can have this name. */
export const ANONYMOUS = '_anonymous';

export function hashOfTicket(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1, key.lastIndexOf('.'));
}

/**
 * One request for work on a build: the ticket is stored first, then the record, then the message. Of simultaneous requests
 * only one gets its ticket into the record, and only that one sends. A crash before the record leaves only garbage; a
 * crash after it leaves a ticket, from which the sweep sends the message.
 */
export class Enqueuing {
  /** Whether it was this request that queued the work. */
  hasSent = false;
  readonly #backend: Backend;
  readonly #hash: string;
  readonly #ticket: StoredBuild['ticket'];
  #isStored = false;

  constructor(backend: Backend, owner: string, hash: string) {
    const now = Date.now();
    this.#backend = backend;
    this.#hash = hash;
    this.#ticket = { owner, key: `${pendingPrefix(owner)}${hash}.${crypto.randomUUID()}`, queuedAt: now, sentAt: now };
  }

  /** For `change` to put in the record. The first call runs `admit`, and then stores the ticket along with `beside`. */
  async ticket(admit?: () => Promise<void>, beside?: () => unknown): Promise<StoredBuild['ticket']> {
    if (this.#isStored) return this.#ticket;
    await admit?.();
    const puts = [this.#backend.store.put(this.#ticket.key, new Uint8Array()), beside?.()];
    this.#isStored = (await Promise.allSettled(puts))[0]?.status === 'fulfilled';
    await Promise.all(puts);
    return this.#ticket;
  }

  /** As `updateBuild`. `beforeSending` runs if the record took the ticket. */
  async update(change: Parameters<typeof updateBuild>[2], beforeSending?: () => Promise<void>): Promise<StoredBuild> {
    const update = await updateBuild(this.#backend, this.#hash, change).catch(async (error: unknown) => {
      // A full disk still takes an empty ticket, and enough of those would keep the owner at the cap.
      if (this.#isStored) await this.#discardIfUnused().catch(() => undefined);
      throw error;
    });
    const build = requireBuild(this.#hash, update?.value);
    if (build.ticket.key === this.#ticket.key) {
      await beforeSending?.();
      await sendBuildJob(this.#backend, build);
      this.hasSent = true;
    } else if (this.#isStored) await this.#backend.store.delete(this.#ticket.key);
    return build;
  }

  /** A write that failed may have been stored all the same, so the record is asked. */
  async #discardIfUnused(): Promise<void> {
    const { store } = this.#backend;
    if ((await loadBuild(store, this.#hash))?.ticket.key !== this.#ticket.key) await store.delete(this.#ticket.key);
  }
}

/** Sends the message that the record already counts as sent. If that fails, the next to ask sends it at once. */
async function sendBuildJob(backend: Backend, { hash, ticket }: StoredBuild): Promise<void> {
  try {
    await backend.queue.send({ kind: 'build', owner: ticket.owner, hash });
  } catch (error) {
    await updateBuild(backend, hash, (build) =>
      build && nextTurn(build) ? { ...build, ticket: { ...build.ticket, sentAt: undefined } } : undefined,
    ).catch(() => undefined);
    throw error;
  }
}

/** A lost message looks just like a long queue, so the wait doubles each time and a backlog gains few repeats. */
export function isOverdue({ settings }: Backend, build: StoredBuild): boolean {
  if (!nextTurn(build)) return false;
  const { queuedAt, sentAt } = build.ticket;
  if (sentAt === undefined) return build.lease === undefined || build.lease.expiresAt < Date.now();
  const patience = Math.max(settings.resendSeconds * 1000, Math.min(sentAt - queuedAt, MAX_RESEND_MS));
  return Date.now() > Math.max(sentAt, build.lease?.expiresAt ?? 0) + patience;
}

/** The record is written first, so that of many who notice at once only one sends. */
export async function resendIfOverdue(backend: Backend, seen: StoredBuild): Promise<void> {
  if (!isOverdue(backend, seen)) return;
  const update = await updateBuild(backend, seen.hash, (build) =>
    build && isOverdue(backend, build) ? { ...build, ticket: { ...build.ticket, sentAt: Date.now() } } : undefined,
  );
  if (!update?.written) return;
  await sendBuildJob(backend, update.value);
  backend.metrics.resends.inc();
  backend.log.info({ hash: seen.hash }, 'sent an overdue build again');
}
