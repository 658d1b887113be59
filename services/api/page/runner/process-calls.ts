import { realTime } from './disk.ts';
import { ERRNO, refuse } from './errno.ts';
import type { Calls, Machine } from './machine.ts';

const CLOCK = { real: 0, monotonic: 1, process: 2, thread: 3 } as const;
const EVENT = { clock: 0, readable: 1 } as const;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
const ABSOLUTE_TIME = 1;
/** The most that `getRandomValues` fills at once. */
const RANDOM_BYTES = 65_536;

/** Thrown through the program's frames, which cannot catch it. */
export class Exit {
  readonly code: number;

  constructor(code: number) {
    this.code = code;
  }
}

interface Subscription {
  userData: bigint;
  kind: number;
  /** When it happens by itself, on the clock of `performance.now`. Only typing brings on one that never does. */
  dueAt: number;
  errno?: number;
}

/** The calls for arguments, variables, clocks, waiting, random bytes and exit. */
export function processCalls(machine: Machine): Calls {
  const { memory, terminal } = machine;
  const startedAt = performance.now();

  function time(clock: number): bigint {
    if (clock === CLOCK.real) return realTime();
    if (clock > CLOCK.thread) refuse('INVAL');
    const leftOut = clock === CLOCK.monotonic ? 0 : startedAt + terminal.waitedMs;
    return BigInt(Math.round((performance.now() - leftOut) * 1e6));
  }

  function readSubscription(address: number): Subscription {
    const view = memory.view(address, SUBSCRIPTION_BYTES);
    const [userData, kind, source] = [view.getBigUint64(0, true), view.getUint8(8), view.getUint32(16, true)];
    if (kind === EVENT.clock) {
      const nanoseconds = view.getBigUint64(24, true) - (view.getUint16(40, true) & ABSOLUTE_TIME ? time(source) : 0n);
      return { userData, kind, dueAt: performance.now() + Number(nanoseconds) / 1e6 };
    }
    const open = machine.descriptors[source];
    // One thread's closed descriptor must not fail the wait of all the others.
    if (!open) return { userData, kind, dueAt: 0, errno: ERRNO.BADF };
    const isInput = kind === EVENT.readable && 'stream' in open && open.stream === 'stdin';
    return { userData, kind, dueAt: isInput ? Infinity : 0 };
  }

  function stringCalls(name: string, strings: string[]): Calls {
    const encoded = strings.map((text) => new TextEncoder().encode(`${text}\0`));
    const totalBytes = encoded.reduce((sum, { length }) => sum + length, 0);
    return {
      [`${name}_sizes_get`](count: number, size: number): void {
        memory.set32(count, encoded.length);
        memory.set32(size, totalBytes);
      },
      [`${name}_get`](pointers: number, text: number): void {
        let address = text;
        for (const [index, bytes] of encoded.entries()) {
          memory.set32(pointers + index * 4, address);
          memory.bytes(address, bytes.length).set(bytes);
          address += bytes.length;
        }
      },
    };
  }

  return {
    ...stringCalls('args', machine.args),
    ...stringCalls('environ', machine.variables),

    clock_time_get: (clock: number, _precision: bigint, result: number) => memory.set64(result, time(clock)),

    random_get(address: number, size: number): void {
      const bytes = memory.bytes(address, size);
      for (let at = 0; at < size; at += RANDOM_BYTES) crypto.getRandomValues(bytes.subarray(at, at + RANDOM_BYTES));
    },

    poll_oneoff(list: number, events: number, count: number, result: number): void {
      if (count === 0) refuse('INVAL');
      const all = Array.from({ length: count }, (_, index) => readSubscription(list + index * SUBSCRIPTION_BYTES));
      const first = Math.min(...all.map(({ dueAt }) => dueAt));
      const msLeft = (): number => Math.max(first - performance.now(), 0);
      const hasInput = all.some(({ dueAt }) => dueAt === Infinity) && terminal.isReadable(msLeft());
      if (!hasInput) terminal.sleep(msLeft());
      // A rounded clock may show a time just short of the one that was slept until.
      const now = Math.max(performance.now(), hasInput ? 0 : first);
      const happened = all.filter(({ dueAt }) => (dueAt === Infinity ? hasInput : dueAt <= now));
      for (const [index, { userData, kind, errno = 0 }] of happened.entries()) {
        const event = memory.result(events + index * EVENT_BYTES, EVENT_BYTES);
        event.setBigUint64(0, userData, true);
        event.setUint16(8, errno, true);
        event.setUint8(10, kind);
      }
      memory.set32(result, happened.length);
    },

    // The program has the worker to itself, so there is nothing to give way to.
    sched_yield(): void {},

    proc_exit(code: number): never {
      throw new Exit(code & 0xff);
    },
  };
}
