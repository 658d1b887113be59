import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { orOutage, outage } from '../errors/outage.ts';
import { conditionHolds } from './conditions.ts';
import { checkKey, isKey } from './keys.ts';
import { describeFile, openObject, syncFolder, writeDurably } from './object-file.ts';
import { ProcessLock } from './process-lock.ts';
import type { ByteRange, ObjectInfo, PutCondition, Store, StoredObject, VersionedInfo } from './store.ts';

/** Ends every folder's name. No key holds it, so `a` and `a/b` can both be objects: the files `a` and `a@/b`. */
const FOLDER_MARK = '@';
const ABANDONED_AFTER_MS = 10 * 60_000;

/**
 * A store of plain files, which several processes may share.
 *
 * A put writes and syncs a draft, then checks its condition and renames the draft into place under one lock. So a reader
 * sees the old object or the new, and a crash or a full disk leaves at most a draft, which no key names.
 */
export class DirectoryStore implements Store {
  readonly #objects: string;
  readonly #drafts: string;
  readonly #lock: ProcessLock;

  constructor(dir: string) {
    this.#objects = resolve(dir, 'objects-v1');
    this.#drafts = resolve(dir, 'drafts');
    this.#lock = new ProcessLock(resolve(dir, 'lock'));
    try {
      fs.mkdirSync(this.#objects, { recursive: true });
      fs.mkdirSync(this.#drafts, { recursive: true });
      this.#removeAbandonedDrafts();
    } catch (error) {
      throw outage('store', error);
    }
  }

  get(key: string, range?: ByteRange): Promise<StoredObject | undefined> {
    return orOutage('store', () => openObject(key, this.#path(key), range));
  }

  head(key: string): Promise<VersionedInfo | undefined> {
    return orOutage('store', () => this.#describe(key));
  }

  put(key: string, bytes: Uint8Array, condition?: PutCondition): Promise<string | undefined> {
    return orOutage('store', async () => {
      const path = this.#path(key);
      const holds = (): boolean => !condition || conditionHolds(condition, this.#describe(key)?.version);
      if (!holds()) return undefined;

      const draft = join(this.#drafts, randomUUID());
      let changedFolders: string[] | undefined;
      try {
        const stats = await writeDurably(draft, bytes);
        changedFolders = await this.#lock.hold(() => (holds() ? moveIntoPlace(draft, path) : undefined));
        if (!changedFolders) return undefined;
        await Promise.all(changedFolders.map(syncFolder));
        return describeFile(key, stats).version;
      } finally {
        if (!changedFolders) fs.rmSync(draft, { force: true });
      }
    });
  }

  delete(key: string): Promise<void> {
    return orOutage('store', async () => {
      const path = this.#path(key);
      await syncFolder(await this.#lock.hold(() => removeWithEmptyFolders(path)));
    });
  }

  async *list(prefix: string, after = ''): AsyncIterable<ObjectInfo> {
    const folder = prefix.slice(0, prefix.lastIndexOf('/') + 1);
    if (folder !== '' && !isKey(folder.slice(0, -1))) return;
    try {
      yield* this.#walk(folder, prefix, after);
    } catch (error) {
      throw outage('store', error);
    }
  }

  async *#walk(folder: string, prefix: string, after: string): AsyncIterable<ObjectInfo> {
    const names = await readdir(this.#locate(folder)).catch((error: NodeJS.ErrnoException) =>
      error.code === 'ENOENT' ? [] : Promise.reject(error),
    );
    const keys = names.map((name) => folder + (name.endsWith(FOLDER_MARK) ? `${name.slice(0, -1)}/` : name));
    for (const key of keys.filter((key) => key.startsWith(prefix)).sort()) {
      if (key.endsWith('/')) yield* this.#walk(key, prefix, after);
      else {
        const info = key > after && isKey(key) && this.#describe(key);
        if (info) yield info;
      }
    }
  }

  #locate(keyOrFolder: string): string {
    return join(this.#objects, keyOrFolder.replaceAll('/', `${FOLDER_MARK}/`));
  }

  #path(key: string): string {
    return this.#locate(checkKey(key));
  }

  #describe(key: string): VersionedInfo | undefined {
    const stats = fs.statSync(this.#path(key), { bigint: true, throwIfNoEntry: false });
    return stats && describeFile(key, stats);
  }

  #removeAbandonedDrafts(): void {
    for (const name of fs.readdirSync(this.#drafts)) {
      const path = join(this.#drafts, name);
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) fs.rmSync(path, { force: true });
    }
  }
}

/** Returns the folders that gained a name. */
function moveIntoPlace(draft: string, path: string): string[] {
  let folder = dirname(path);
  const changed = [folder];
  while (!fs.existsSync(folder)) {
    folder = dirname(folder);
    changed.push(folder);
  }
  if (changed.length > 1) fs.mkdirSync(dirname(path), { recursive: true });
  fs.renameSync(draft, path);
  return changed;
}

/** Returns the nearest folder that is left. */
function removeWithEmptyFolders(path: string): string {
  fs.rmSync(path, { force: true });
  let folder = dirname(path);
  for (; folder.endsWith(FOLDER_MARK); folder = dirname(folder)) {
    try {
      fs.rmdirSync(folder);
    } catch {
      break;
    }
  }
  return folder;
}
