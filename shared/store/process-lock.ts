import { DatabaseSync } from 'node:sqlite';
import { setTimeout as sleep } from 'node:timers/promises';

const SQLITE_BUSY = 5;
const PATIENCE_MS = 10_000;

/**
 * Mutual exclusion between processes. The kernel drops the lock when its holder dies, so it is never stale. Node has no
 * call for such a lock, so this borrows SQLite's: a transaction on a database that stays empty.
 */
export class ProcessLock {
  readonly #file: string;
  #database: DatabaseSync | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** `section` is synchronous, so nobody ever waits for more than a few system calls. */
  async hold<T>(section: () => T): Promise<T> {
    const deadline = performance.now() + PATIENCE_MS;
    for (;;) {
      try {
        this.#acquire();
        break;
      } catch (error) {
        if ((error as { errcode?: number }).errcode !== SQLITE_BUSY || performance.now() > deadline) throw error;
        await sleep(1);
      }
    }
    try {
      return section();
    } finally {
      this.#database?.exec('ROLLBACK');
    }
  }

  #acquire(): void {
    this.#database ??= new DatabaseSync(this.#file);
    // With no journal file the lock needs no space, so a full disk can still be cleared.
    this.#database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
  }
}
