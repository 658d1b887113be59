import type { Disk, DiskNode } from './disk.ts';
import { refuse } from './errno.ts';
import type { GuestMemory } from './guest-memory.ts';
import type { StreamName } from './messages.ts';
import type { Terminal } from './terminal.ts';

export interface OpenStream {
  stream: 'stdin' | StreamName;
}

export interface OpenNode {
  node: DiskNode;
  rights: bigint;
  append: boolean;
  position: number;
  /** A folder's entries as they were when the listing began, so that removing one skips no other. */
  listing?: [string, DiskNode][];
  preopenedAs?: string;
  release(): void;
}

/** All that a WASI call can reach. */
export interface Machine {
  args: string[];
  variables: string[];
  memory: GuestMemory;
  disk: Disk;
  terminal: Terminal;
  descriptors: (OpenStream | OpenNode | undefined)[];
}

/** A call succeeds by returning. Its 32-bit arguments arrive unsigned. */
export type Calls = Record<string, (...args: never[]) => void>;

export function descriptorOf({ descriptors }: Machine, fd: number): OpenStream | OpenNode {
  return descriptors[fd] ?? refuse('BADF');
}

export const FILE_TYPE = { unknown: 0, terminal: 2, folder: 3, file: 4, symlink: 7 } as const;

export function writeStatus({ memory }: Machine, address: number, node: DiskNode): void {
  const size = node.kind === 'file' ? node.size : node.kind === 'symlink' ? node.target.length : 0;
  const fields = [1, node.inode, FILE_TYPE[node.kind], node.links, size, node.accessed, node.modified, node.changed];
  for (const [index, value] of fields.entries()) memory.set64(address + index * 8, value);
}
