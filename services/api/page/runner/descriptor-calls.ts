import { type DiskFile, type DiskNode, realTime } from './disk.ts';
import { refuse } from './errno.ts';
import { fromName } from './guest-memory.ts';
import { type Calls, descriptorOf, FILE_TYPE, type Machine, type OpenNode, writeStatus } from './machine.ts';

export const RIGHT = { read: 1n << 1n, write: 1n << 6n } as const;

type Direction = keyof typeof RIGHT;

const ENTRY_HEADER_BYTES = 24;

const SET_TIME = { accessed: 1, modified: 4 } as const;

export function setTimes(node: DiskNode, accessed: bigint, modified: bigint, which: number): void {
  if (which & SET_TIME.accessed) node.accessed = accessed;
  if (which & SET_TIME.modified) node.modified = modified;
  node.changed = realTime();
}

/** The `fd_*` calls. */
export function descriptorCalls(machine: Machine): Calls {
  const { memory, disk, terminal, descriptors } = machine;

  function opened(fd: number, ifStream: Parameters<typeof refuse>[0]): OpenNode {
    const open = descriptorOf(machine, fd);
    return 'node' in open ? open : refuse(ifStream);
  }

  function fileOf({ node, rights }: OpenNode, direction: Direction): DiskFile {
    if (node.kind !== 'file') refuse('ISDIR');
    return rights & RIGHT[direction] ? node : refuse('BADF');
  }

  /** Moves one span, at `offset` or else at the descriptor's own position. */
  function move(fd: number, direction: Direction, span: Uint8Array, offset?: number): number {
    const open = descriptorOf(machine, fd);
    if ('stream' in open) {
      if (offset !== undefined) refuse('SPIPE');
      if ((open.stream === 'stdin') !== (direction === 'read')) refuse('BADF');
      if (open.stream === 'stdin') return terminal.read(span);
      terminal.write(open.stream, span);
      return span.length;
    }
    const file = fileOf(open, direction);
    const start = direction === 'write' && open.append ? file.size : (offset ?? open.position);
    const moved = disk[direction](file, start, span);
    if (offset === undefined) open.position = start + moved;
    return moved;
  }

  function transfer(fd: number, direction: Direction, spans: Uint8Array[], result: number, offset?: bigint): void {
    if (offset !== undefined && offset < 0n) refuse('INVAL');
    let total = 0;
    for (const span of spans) {
      const moved = move(fd, direction, span, offset === undefined ? undefined : Number(offset) + total);
      total += moved;
      if (moved < span.length) break;
    }
    memory.set32(result, total);
  }

  function typeOf(fd: number): number {
    const open = descriptorOf(machine, fd);
    if ('node' in open) return FILE_TYPE[open.node.kind];
    return terminal.isTerminal(open.stream) ? FILE_TYPE.terminal : FILE_TYPE.unknown;
  }

  const preopenName = (fd: number): string => opened(fd, 'BADF').preopenedAs ?? refuse('BADF');

  return {
    fd_read: (fd: number, spans: number, count: number, result: number) =>
      transfer(fd, 'read', memory.spans(spans, count), result),
    fd_write: (fd: number, spans: number, count: number, result: number) =>
      transfer(fd, 'write', memory.spans(spans, count), result),
    fd_pread: (fd: number, spans: number, count: number, offset: bigint, result: number) =>
      transfer(fd, 'read', memory.spans(spans, count), result, offset),
    fd_pwrite: (fd: number, spans: number, count: number, offset: bigint, result: number) =>
      transfer(fd, 'write', memory.spans(spans, count), result, offset),

    fd_seek(fd: number, distance: bigint, origin: number, result: number): void {
      const open = opened(fd, 'SPIPE');
      const base = [0, open.position, open.node.kind === 'file' ? open.node.size : 0][origin] ?? refuse('INVAL');
      const position = base + Number(distance);
      if (position < 0 || !Number.isSafeInteger(position)) refuse('INVAL');
      open.position = position;
      memory.set64(result, position);
    },

    fd_sync: (fd: number) => void opened(fd, 'INVAL'),

    fd_close(fd: number): void {
      const open = descriptorOf(machine, fd);
      descriptors[fd] = undefined;
      if ('node' in open) open.release();
    },

    fd_fdstat_get(fd: number, result: number): void {
      const open = descriptorOf(machine, fd);
      const status = memory.result(result, 24);
      status.setUint8(0, typeOf(fd));
      status.setUint16(2, Number('node' in open && open.append), true);
      status.setBigUint64(8, 'node' in open ? open.rights : RIGHT[open.stream === 'stdin' ? 'read' : 'write'], true);
    },

    // The runtime asks for non-blocking input only in case a poll was wrong. Refused, it believes the poll.
    fd_fdstat_set_flags: () => refuse('NOSYS'),

    fd_filestat_get(fd: number, result: number): void {
      const open = descriptorOf(machine, fd);
      if ('node' in open) writeStatus(machine, result, open.node);
      else memory.result(result, 64).setUint8(16, typeOf(fd));
    },

    fd_filestat_set_size(fd: number, size: bigint): void {
      const { node, rights } = opened(fd, 'INVAL');
      if (node.kind !== 'file' || !(rights & RIGHT.write) || size < 0n) refuse('INVAL');
      disk.resize(node, Number(size));
    },

    fd_filestat_set_times: (fd: number, accessed: bigint, modified: bigint, which: number) =>
      setTimes(opened(fd, 'PERM').node, accessed, modified, which),

    fd_readdir(fd: number, address: number, size: number, cookie: bigint, result: number): void {
      const open = opened(fd, 'NOTDIR');
      if (open.node.kind !== 'folder') refuse('NOTDIR');
      if (cookie === 0n || !open.listing) open.listing = [...open.node.entries];
      const buffer = memory.bytes(address, size);
      let filled = 0;
      for (let index = Number(cookie); filled < size; index++) {
        const [name, node] = open.listing[index] ?? [];
        if (name === undefined || !node) break;
        const entry = new Uint8Array(ENTRY_HEADER_BYTES + name.length);
        const header = new DataView(entry.buffer);
        header.setBigUint64(0, BigInt(index + 1), true);
        header.setBigUint64(8, BigInt(node.inode), true);
        header.setUint32(16, name.length, true);
        header.setUint8(20, FILE_TYPE[node.kind]);
        entry.set(fromName(name), ENTRY_HEADER_BYTES);
        // The last entry is cut short, since only a full buffer says that there are more.
        const fitting = entry.subarray(0, size - filled);
        buffer.set(fitting, filled);
        filled += fitting.length;
      }
      memory.set32(result, filled);
    },

    fd_prestat_get: (fd: number, result: number) => memory.result(result, 8).setUint32(4, preopenName(fd).length, true),
    fd_prestat_dir_name: (fd: number, address: number, size: number) =>
      memory.bytes(address, size).set(fromName(preopenName(fd).slice(0, size))),
  };
}
