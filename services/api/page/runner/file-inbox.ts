import type { PassedFile } from './messages.ts';

/** For all the files that are dropped during one run. Memory that is never written costs nothing. */
const INBOX_BYTES = 64 * 1024 * 1024;
const LENGTH_BYTES = 4;

/** Shared memory that carries files to a running program. The page only appends, so it never has to wait. */
export class FileInbox {
  readonly buffer: SharedArrayBuffer;
  /** How many bytes hold whole files. Each is its path and then its contents, both after their lengths. */
  readonly #filled: Int32Array;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  /** The page makes an empty one. The worker passes that one's buffer. */
  constructor(buffer = new SharedArrayBuffer(LENGTH_BYTES + INBOX_BYTES)) {
    this.buffer = buffer;
    this.#filled = new Int32Array(buffer, 0, 1);
    this.#bytes = new Uint8Array(buffer, LENGTH_BYTES);
    this.#view = new DataView(buffer, LENGTH_BYTES);
  }

  /** Returns whether there was room. */
  put({ path, bytes }: PassedFile): boolean {
    const name = new TextEncoder().encode(path);
    if (this.#at + 2 * LENGTH_BYTES + name.length + bytes.length > this.#bytes.length) return false;
    for (const part of [name, bytes]) {
      this.#view.setUint32(this.#at, part.length);
      this.#bytes.set(part, this.#at + LENGTH_BYTES);
      this.#at += LENGTH_BYTES + part.length;
    }
    Atomics.store(this.#filled, 0, this.#at);
    return true;
  }

  take(): PassedFile | undefined {
    if (this.#at === Atomics.load(this.#filled, 0)) return undefined;
    return { path: new TextDecoder().decode(this.#takePart()), bytes: this.#takePart() };
  }

  #takePart(): Uint8Array<ArrayBuffer> {
    const start = this.#at + LENGTH_BYTES;
    this.#at = start + this.#view.getUint32(this.#at);
    return this.#bytes.slice(start, this.#at);
  }
}
