/**
 * A ticket is an empty object, `pending/<owner>/<hash>.<random>`, stored before its build's record and removed after the
 * build ends. Listing tickets gives an owner's pending builds, and lets a sweep find a build whose message was lost.
 * No two requests share a ticket, so clearing up after a failed build cannot remove the ticket of its retry.
 */
import type { Store } from '../store/store.ts';
import type { Backend } from './backend.ts';
import { loadBuild, updateBuild } from './build-store.ts';
import { pendingPrefix } from './store-layout.ts';
import { isPending, type StoredBuild } from './stored-build.ts';

const MAX_RESEND_MS = 15 * 60_000;

export function newTicket(owner: string, hash: string): StoredBuild['ticket'] {
  const now = Date.now();
  return { owner, key: `${pendingPrefix(owner)}${hash}.${crypto.randomUUID()}`, queuedAt: now, sentAt: now };
}

export function hashOfTicket(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1, key.lastIndexOf('.'));
}

/** A write that failed may have been stored all the same, so the record is asked. */
export async function discardUnusedTicket(store: Store, key: string): Promise<void> {
  if ((await loadBuild(store, hashOfTicket(key)))?.ticket.key !== key) await store.delete(key);
}

/** Sends the message that the record already counts as sent. If that fails, the next to ask sends it at once. */
export async function sendBuildJob(backend: Backend, { hash, ticket }: StoredBuild): Promise<void> {
  try {
    await backend.queue.send({ kind: 'build', owner: ticket.owner, hash });
  } catch (error) {
    await updateBuild(backend, hash, (build) =>
      build && isPending(build) ? { ...build, ticket: { ...build.ticket, sentAt: undefined } } : undefined,
    ).catch(() => undefined);
    throw error;
  }
}

/** A lost message looks just like a long queue, so the wait doubles each time and a backlog gains few repeats. */
export function isOverdue({ settings }: Backend, build: StoredBuild): boolean {
  if (!isPending(build)) return false;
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
