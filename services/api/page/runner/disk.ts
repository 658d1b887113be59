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

/** `data` may be longer than `size`, and is zero from there on. */
export type DiskFile = Inode & { kind: 'file'; data: Uint8Array; size: number };
export type Folder = Inode & { kind: 'folder'; entries: Map<string, DiskNode> };
export type Symlink = Inode & { kind: 'symlink'; target: string };
export type DiskNode = DiskFile | Folder | Symlink;

/** What a name costs, so that empty files cannot be made without end. */
const ENTRY_BYTES = 512;

export const realTime = (): bigint => BigInt(Date.now()) * 1_000_000n;

export function touch(node: DiskNode): void {
  node.changed = realTime();
  node.modified = node.changed;
}

/** Files, folders and links in memory, and the room that they take. */
export class Disk {
  #inodes = 0;
  #freeBytes = Infinity;

  /** From now on it can grow by only this much. */
  limitGrowth(bytes: number): void {
    this.#freeBytes = bytes;
  }

  newFile(data: Uint8Array = new Uint8Array()): DiskFile {
    return { ...this.#newInode(), kind: 'file', data, size: data.length };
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
    touch(folder);
  }

  detach(folder: Folder, name: string): void {
    const node = folder.entries.get(name) ?? refuse('NOENT');
    folder.entries.delete(name);
    node.links -= 1;
    this.#freeBytes += costOfName(node);
    touch(folder);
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
    const piece = file.data.subarray(offset, Math.min(offset + into.length, file.size));
    into.set(piece);
    return piece.length;
  }

  write(file: DiskFile, offset: number, bytes: Uint8Array): number {
    if (bytes.length === 0) return 0;
    this.resize(file, Math.max(file.size, offset + bytes.length));
    file.data.set(bytes, offset);
    return bytes.length;
  }

  resize(file: DiskFile, size: number): void {
    this.#spend(size - file.size);
    if (size < file.size) file.data = file.data.slice(0, size);
    if (size > file.data.length) {
      const larger = new Uint8Array(Math.max(size, Math.ceil(file.data.length * 1.5)));
      larger.set(file.data);
      file.data = larger;
    }
    file.size = size;
    touch(file);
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
