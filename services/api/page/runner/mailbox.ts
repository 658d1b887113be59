const HEADER_BYTES = 4;
const EMPTY = -1;

export const MAILBOX_BYTES = 64 * 1024;

/** Shared memory that carries one piece of input at a time to a worker, which hears no message while its program runs. */
export class Mailbox {
  readonly buffer: SharedArrayBuffer;
  readonly #length: Int32Array;
  readonly #bytes: Uint8Array;

  /** The page makes an empty one. The worker passes that one's buffer. */
  constructor(buffer?: SharedArrayBuffer) {
    this.buffer = buffer ?? new SharedArrayBuffer(HEADER_BYTES + MAILBOX_BYTES);
    this.#length = new Int32Array(this.buffer, 0, 1);
    this.#bytes = new Uint8Array(this.buffer, HEADER_BYTES);
    if (!buffer) Atomics.store(this.#length, 0, EMPTY);
  }

  /** Only once for each time that the worker has asked. No bytes is the end of input. */
  put(piece: Uint8Array): void {
    this.#bytes.set(piece);
    Atomics.store(this.#length, 0, piece.length);
    Atomics.notify(this.#length, 0);
  }

  take(waitMs: number): Uint8Array | undefined {
    Atomics.wait(this.#length, 0, EMPTY, waitMs);
    const length = Atomics.exchange(this.#length, 0, EMPTY);
    return length === EMPTY ? undefined : this.#bytes.slice(0, length);
  }
}
