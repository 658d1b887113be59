import type { Disk, DiskFile, Folder } from './disk.ts';
import { Refusal } from './errno.ts';
import { FileInbox } from './file-inbox.ts';
import { fromName } from './guest-memory.ts';
import type { PassedFile, RunEvent, RunRequest } from './messages.ts';
import { type Mounted, placeFile } from './mount-bundle.ts';

const MOST_FILES = 200;
/** Holes and links take no room on the disk, so its own limit does not bound what is sent. */
const MOST_BYTES = 256 * 1024 * 1024;
/** While the program is busy, it gets this many times as long as the last report took before there is another. */
const REST_FACTOR = 20;

/** Puts the visitor's files on the program's disk, and tells the page of the files that the program has written. */
export class FileExchange {
  readonly #mounted: Mounted;
  readonly #send: (event: RunEvent) => void;
  readonly #inbox: FileInbox | undefined;
  /** Those that the page has, by path, as they were when it got them. */
  #reported = new Map<string, { file: DiskFile; edits: number }>();
  #reportedEdits: number;
  #restUntil = 0;

  constructor(mounted: Mounted, { files, inbox }: RunRequest, send: (event: RunEvent) => void) {
    this.#mounted = mounted;
    this.#send = send;
    this.#inbox = inbox && new FileInbox(inbox);
    for (const file of files) this.#place(file);
    this.#reportedEdits = mounted.disk.edits;
  }

  /** Before each call, so that a file is there by the time that the program can look for it. */
  receive(): void {
    for (let file = this.#inbox?.take(); file; file = this.#inbox?.take()) this.#place(file);
  }

  /** Sends what has changed. A program that writes all the time is not held up by this, unless it is `atOnce`. */
  report({ atOnce = false } = {}): void {
    const { disk, root } = this.#mounted;
    const start = performance.now();
    if (disk.edits === this.#reportedEdits || (!atOnce && start < this.#restUntil)) return;
    const before = this.#reported;
    const changed: PassedFile[] = [];
    let [room, leftOut] = [MOST_BYTES, 0];
    this.#reported = new Map();
    for (const [path, file] of writtenFiles(root)) {
      if (this.#reported.size === MOST_FILES || file.size > room) {
        leftOut++;
        continue;
      }
      room -= file.size;
      this.#reported.set(path, { file, edits: file.edits });
      const known = before.get(path);
      if (known?.file !== file || known.edits !== file.edits) changed.push({ path, bytes: contentsOf(disk, file) });
    }
    this.#send({ type: 'files', paths: [...this.#reported.keys()], changed, leftOut });
    this.#reportedEdits = disk.edits;
    this.#restUntil = performance.now() + (performance.now() - start) * REST_FACTOR;
  }

  #place(file: PassedFile): void {
    try {
      placeFile(this.#mounted, file);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#send({ type: 'file-refused', path: file.path });
    }
  }
}

/** Those that were given to the program count only once it has changed them. */
function* writtenFiles(root: Folder): Generator<[string, DiskFile]> {
  const folders: [string, Folder][] = [['', root]];
  for (const [within, { entries }] of folders) {
    for (const [name, node] of entries) {
      if (node.kind === 'folder') folders.push([`${within}/${name}`, node]);
      else if (node.kind === 'file' && node.edits > 0)
        yield [new TextDecoder().decode(fromName(`${within}/${name}`)), node];
    }
  }
}

function contentsOf(disk: Disk, file: DiskFile): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(file.size);
  disk.read(file, 0, bytes);
  return bytes;
}
