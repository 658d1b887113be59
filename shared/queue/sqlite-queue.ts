import { mkdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { DatabaseSync, type StatementSync } from 'node:sqlite';
import { orOutage, outage } from '../errors/outage.ts';
import { isAnotherLiveProcess } from '../live-process.ts';
import { decodeJob, encodeJob, MAX_DELIVERIES } from './message.ts';
import type { Delivery, Job, Queue, ReceiveOptions } from './queue.ts';

export interface SqliteQueueOptions {
  /** After this many deliveries with no acknowledgement, a message is delivered as `dead`. */
  maxDeliveries?: number;
}

/** How soon a receiver notices another process's message, or one whose time has come. */
const POLL_MS = 200;

const SCHEMA = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS messages_v1 (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL,
    body TEXT NOT NULL,
    turn INTEGER NOT NULL,
    visible_at INTEGER NOT NULL DEFAULT 0,
    deliveries INTEGER NOT NULL DEFAULT 0,
    receiver_pid INTEGER
  );
  CREATE INDEX IF NOT EXISTS by_turn ON messages_v1 (turn);
  CREATE INDEX IF NOT EXISTS by_owner ON messages_v1 (owner, turn);`;

const STATEMENTS = {
  // Owners take turns. A message joins the round after its owner's last one, or else the round now being served.
  send: `
    INSERT INTO messages_v1 (owner, body, turn) VALUES (:owner, :body, max(
      coalesce((SELECT max(turn) + 1 FROM messages_v1 WHERE owner = :owner), 0),
      coalesce(
        (SELECT turn FROM messages_v1 WHERE deliveries = 0 ORDER BY turn LIMIT 1),
        (SELECT max(turn) FROM messages_v1),
        0)))`,
  claim: `
    UPDATE messages_v1 SET visible_at = :until, deliveries = deliveries + 1, receiver_pid = :pid
    WHERE id IN (SELECT id FROM messages_v1 WHERE visible_at <= :now ORDER BY turn, id LIMIT :max)
    RETURNING id, body, turn, deliveries`,
  acknowledge: 'DELETE FROM messages_v1 WHERE id = ?',
  postpone: 'UPDATE messages_v1 SET visible_at = ? WHERE id = ? AND deliveries = ?',
  depth: 'SELECT count(*) AS depth FROM messages_v1',
  receivers: 'SELECT DISTINCT receiver_pid AS pid FROM messages_v1 WHERE receiver_pid IS NOT NULL',
  release: 'UPDATE messages_v1 SET visible_at = 0, receiver_pid = NULL WHERE receiver_pid = ?',
};

type Row = { id: number; body: string; turn: number; deliveries: number };

/** The embedded queue: one SQLite file, which several processes may share. */
export class SqliteQueue implements Queue {
  readonly #database: DatabaseSync;
  readonly #sql: Record<keyof typeof STATEMENTS, StatementSync>;
  readonly #maxDeliveries: number;
  readonly #logFile: string | undefined;
  readonly #sleepers = new Set<() => void>();

  constructor(file: string, options: SqliteQueueOptions = {}) {
    this.#maxDeliveries = options.maxDeliveries ?? MAX_DELIVERIES;
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.#database = new DatabaseSync(file, { timeout: 2000 });
      this.#database.exec(SCHEMA);
      const location = this.#database.location();
      this.#logFile = location ? `${location}-wal` : undefined;
      this.#sql = Object.fromEntries(
        Object.entries(STATEMENTS).map(([name, sql]) => [name, this.#database.prepare(sql)]),
      ) as Record<keyof typeof STATEMENTS, StatementSync>;
      this.#releaseOrphans();
    } catch (error) {
      throw outage('queue', error);
    }
  }

  send(job: Job): Promise<void> {
    return orOutage('queue', async () => {
      this.#sql.send.run({ owner: job.owner, body: encodeJob(job) });
      this.#wake();
      await this.#syncLog();
    });
  }

  receive({ max, waitSeconds, visibilitySeconds, signal }: ReceiveOptions): Promise<Delivery[]> {
    return orOutage('queue', async () => {
      const deadline = performance.now() + waitSeconds * 1000;
      while (!signal?.aborted) {
        const now = Date.now();
        const until = now + Math.ceil(visibilitySeconds * 1000);
        const rows = this.#sql.claim.all({ now, until, max, pid: process.pid }) as Row[];
        const deliveries = rows.sort((a, b) => a.turn - b.turn || a.id - b.id).flatMap((row) => this.#deliver(row));
        const left = deadline - performance.now();
        if (deliveries.length > 0 || left <= 0) return deliveries;
        await this.#sleep(Math.min(left, POLL_MS), signal);
        if (!this.#database.isOpen) break;
      }
      return [];
    });
  }

  depth(): Promise<number> {
    return orOutage('queue', () => Number(this.#sql.depth.get()?.depth));
  }

  /** A receive that is waiting ends with no deliveries. */
  close(): void {
    if (this.#database.isOpen) this.#database.close();
    this.#wake();
  }

  #deliver({ id, body, deliveries }: Row): Delivery[] {
    const job = decodeJob(body);
    const dead = deliveries > this.#maxDeliveries;
    if (!job) {
      // A newer version of the service may understand it, so it gets its full count of deliveries first.
      if (dead) this.#sql.acknowledge.run(id);
      return [];
    }
    const acknowledge = (): Promise<void> => orOutage('queue', () => void this.#sql.acknowledge.run(id));
    const postpone = (seconds: number): Promise<void> =>
      orOutage('queue', () => {
        this.#sql.postpone.run(Date.now() + Math.ceil(seconds * 1000), id, deliveries);
        this.#wake();
      });
    return [{ job, attempt: deliveries, dead, acknowledge, postpone }];
  }

  /** After a crash, work resumes at once. Taking a live process for dead would cost only a repeated delivery. */
  #releaseOrphans(): void {
    for (const { pid } of this.#sql.receivers.all()) {
      if (!isAnotherLiveProcess(Number(pid))) this.#sql.release.run(Number(pid));
    }
  }

  /** SQLite would sync on the main thread. Only a send needs it: losing any other change just repeats a delivery. */
  async #syncLog(): Promise<void> {
    if (!this.#logFile) return;
    const log = await open(this.#logFile, 'r+');
    await log.datasync().finally(() => log.close());
  }

  #sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        this.#sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      signal?.addEventListener('abort', wake);
      this.#sleepers.add(wake);
    });
  }

  #wake(): void {
    for (const wake of this.#sleepers) wake();
  }
}
