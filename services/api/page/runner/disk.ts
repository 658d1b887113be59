import { refuse } from './errno.ts';

interface Inode {
  inode: number;
  /** Its names, and its open descriptors. With neither, its room is given back. */
  links: number;
  opens: number;
  accessed: bigint;
  modified: bigint;
  changed: bigint;
}

/** What no page holds reads as zeros, so a hole takes no room. */
export type DiskFile = Inode & { kind: 'file'; pages: Map<number, Uint8Array>; size: number; edits: number };
export type Folder = Inode & { kind: 'folder'; entries: Map<string, DiskNode> };
export type Symlink = Inode & { kind: 'symlink'; target: string };
export type DiskNode = DiskFile | Folder | Symlink;

const PAGE_BYTES = 4096;
/** What a name costs, so that empty files cannot be made without end. */
const ENTRY_BYTES = 512;

export const realTime = (): bigint => BigInt(Date.now()) * 1_000_000n;

/** Files, folders and links in memory, and the room that they take. */
export class Disk {
  /** Counts the changes to names and contents. A file has such a count too, which is 0 while it is as it was given. */
  edits = 0;
  #inodes = 0;
  #freeBytes = Infinity;

  /** From now on it can grow by only this much. */
  limitGrowth(bytes: number): void {
    this.#freeBytes = bytes;
  }

  newFile(given?: Uint8Array): DiskFile {
    const pages = new Map(Array.from(byPage(0, given ?? new Uint8Array()), ({ index, piece }) => [index, piece]));
    return { ...this.#newInode(), kind: 'file', pages, size: given?.length ?? 0, edits: given ? 0 : 1 };
  }

  newFolder(): Folder {
    return { ...this.#newInode(), kind: 'folder', entries: new Map() };
  }

  newSymlink(target: string): Symlink {
    return { ...this.#newInode(), kind: 'symlink', target };
  }

  attach(folder: Folder, name: string, node: DiskNode): void {
    if (folder.entries.has(name)) refuse('EXIST');
    this.#spend(costOfName(node));
    folder.entries.set(name, node);
    node.links += 1;
    this.#touch(folder);
  }

  detach(folder: Folder, name: string): void {
    const node = folder.entries.get(name) ?? refuse('NOENT');
    folder.entries.delete(name);
    node.links -= 1;
    this.#freeBytes += costOfName(node);
    this.#touch(folder);
    this.#reclaim(node);
  }

  /** Keeps a node's contents until the function that it returns is called, even with no name left. */
  hold(node: DiskNode): () => void {
    node.opens += 1;
    return () => {
      node.opens -= 1;
      this.#reclaim(node);
    };
  }

  read(file: DiskFile, offset: number, into: Uint8Array): number {
    const wanted = into.subarray(0, Math.max(file.size - offset, 0)).fill(0);
    for (const { index, start, piece } of byPage(offset, wanted)) {
      piece.set(file.pages.get(index)?.subarray(start, start + piece.length) ?? []);
    }
    return wanted.length;
  }

  /** Writes as much as there is room for. */
  write(file: DiskFile, offset: number, bytes: Uint8Array): number {
    let written = 0;
    for (const { index, start, piece } of byPage(offset, bytes)) {
      let page = file.pages.get(index);
      if (page?.length !== PAGE_BYTES) {
        if (written > 0 && this.#freeBytes < PAGE_BYTES) break;
        this.#spend(PAGE_BYTES - (page?.length ?? 0));
        const whole = new Uint8Array(PAGE_BYTES);
        whole.set(page ?? []);
        page = whole;
        file.pages.set(index, page);
      }
      page.set(piece, start);
      written += piece.length;
      file.size = Math.max(file.size, offset + written);
    }
    if (written > 0) this.#touch(file);
    return written;
  }

  resize(file: DiskFile, size: number): void {
    for (const [index, page] of size < file.size ? file.pages : []) {
      const keptBytes = size - index * PAGE_BYTES;
      if (keptBytes > 0) page.fill(0, keptBytes);
      else if (file.pages.delete(index)) this.#freeBytes += page.length;
    }
    file.size = size;
    this.#touch(file);
  }

  #touch(node: DiskNode): void {
    node.changed = realTime();
    node.modified = node.changed;
    if (node.kind === 'file') node.edits++;
    this.edits++;
  }

  #spend(bytes: number): void {
    if (bytes > this.#freeBytes) refuse('NOSPC');
    this.#freeBytes -= bytes;
  }

  #reclaim(node: DiskNode): void {
    if (node.kind === 'file' && node.links === 0 && node.opens === 0) this.resize(node, 0);
  }

  #newInode(): Inode {
    const now = realTime();
    return { inode: ++this.#inodes, links: 0, opens: 0, accessed: now, modified: now, changed: now };
  }
}

function costOfName(node: DiskNode): number {
  return ENTRY_BYTES + (node.kind === 'symlink' ? node.target.length : 0);
}

/** Cuts bytes that belong at `offset` of a file at the edges of its pages. */
function* byPage(offset: number, bytes: Uint8Array): Iterable<{ index: number; start: number; piece: Uint8Array }> {
  for (let done = 0; done < bytes.length; ) {
    const start = (offset + done) % PAGE_BYTES;
    const piece = bytes.subarray(done, done + PAGE_BYTES - start);
    yield { index: Math.floor((offset + done) / PAGE_BYTES), start, piece };
    done += piece.length;
  }
}
