import { Mailbox } from './mailbox.ts';
import type { RunEvent, RunRequest, StreamName } from './messages.ts';

const PIECE_BYTES = 64 * 1024;
/** The page is sent at most 20,000 pieces or 8 MB a second. A faster writer waits, as it would for a real terminal. */
const MS_PER_PIECE = 0.05;
const MS_PER_BYTE = 1 / 8000;
const BURST_MS = 50;
/** A slow device may not manage even that. Where the worker can tell, it gets only this many pieces ahead. */
const MOST_BACKLOG = 256;
const IDLE_MS = 200;

const alarm = typeof SharedArrayBuffer === 'undefined' ? undefined : new Int32Array(new SharedArrayBuffer(4));

/** The program's standard streams, and everything else that makes it wait. */
export class Terminal {
  /** Not counted as the program's processor time. */
  waitedMs = 0;
  readonly #send: (event: RunEvent) => void;
  readonly #mailbox: Mailbox | undefined;
  readonly #backlog: Int32Array | undefined;
  readonly #isFilter: boolean;
  readonly #onIdle: () => void;
  #unread: Uint8Array;
  #ended: boolean;
  #asked = false;
  #busyUntil = 0;

  /** `onIdle` is called when the program is about to wait for input, or for a while. */
  constructor({ input, isFilter, backlog }: RunRequest, send: (event: RunEvent) => void, onIdle: () => void) {
    this.#isFilter = isFilter;
    this.#onIdle = onIdle;
    this.#send = send;
    this.#backlog = backlog && new Int32Array(backlog);
    this.#mailbox = input instanceof Uint8Array ? undefined : new Mailbox(input);
    this.#unread = input instanceof Uint8Array ? input : new Uint8Array();
    this.#ended = !this.#mailbox;
  }

  /** Input given beforehand is a pipe. Output is as a rule a terminal, so that libc sends each line as it is written. */
  isTerminal(stream: 'stdin' | StreamName): boolean {
    return stream === 'stdin' ? this.#mailbox !== undefined : stream === 'stderr' || !this.#isFilter;
  }

  write(stream: StreamName, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const piece = bytes.slice(at, at + PIECE_BYTES);
      this.#send({ type: 'output', stream, bytes: piece });
      this.#keepPace(piece.length);
    }
  }

  /** Whether a read would return at once, after waiting this long for it to. */
  isReadable(waitMs: number): boolean {
    if (this.#unread.length > 0 || this.#ended) return true;
    if (waitMs >= IDLE_MS) this.#onIdle();
    if (!this.#asked) this.#send({ type: 'wants-input' });
    const piece = this.#waiting(() => this.#mailbox?.take(waitMs));
    this.#asked = !piece;
    if (!piece) return false;
    this.#unread = piece;
    this.#ended = piece.length === 0;
    return true;
  }

  read(into: Uint8Array): number {
    while (into.length > 0 && !this.isReadable(Infinity));
    const piece = this.#unread.subarray(0, into.length);
    into.set(piece);
    this.#unread = this.#unread.subarray(piece.length);
    return piece.length;
  }

  sleep(milliseconds: number): void {
    const until = performance.now() + milliseconds;
    if (milliseconds >= IDLE_MS) this.#onIdle();
    this.#waiting(() => {
      // Plain HTTP on a network address has no shared memory, and so no way to wait but to spin.
      while (performance.now() < until) if (alarm) Atomics.wait(alarm, 0, 0, until - performance.now());
    });
  }

  #keepPace(sentBytes: number): void {
    const now = performance.now();
    this.#busyUntil = Math.max(this.#busyUntil, now) + MS_PER_PIECE + sentBytes * MS_PER_BYTE;
    if (this.#busyUntil - now > BURST_MS) this.sleep(this.#busyUntil - now);
    if (!this.#backlog) return;
    Atomics.add(this.#backlog, 0, 1);
    while (Atomics.load(this.#backlog, 0) > MOST_BACKLOG) this.sleep(1);
  }

  #waiting<T>(wait: () => T): T {
    const start = performance.now();
    const result = wait();
    this.waitedMs += performance.now() - start;
    return result;
  }
}
