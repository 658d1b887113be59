// A part of the toolchain that only some programs need, and that is built when the first of them does.

/** Told what is being waited for, and how far it has come. */
export type OnWait = (progress: string) => void;

/** Waits for a part, as the build that needs it does. */
export type WaitFor = <T>(part: LatePart<T>) => Promise<T>;

export const simplyWait: WaitFor = (part) => part.get();

export class LatePart<T> {
  readonly #load: (report: OnWait) => Promise<T>;
  readonly #waiting = new Set<OnWait>();
  #loading: Promise<T> | undefined;
  #progress: string | undefined;

  /** `load` reports only if it has to build. */
  constructor(load: (report: OnWait) => Promise<T>) {
    this.#load = load;
  }

  /** The signal ends the wait, and leaves the part to be built. */
  async get(onWait?: OnWait, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const { promise: abandoned, reject } = Promise.withResolvers<never>();
    const abandon = (): void => reject(signal?.reason);
    const tell: OnWait = (progress) => onWait?.(progress);
    signal?.addEventListener('abort', abandon);
    this.#waiting.add(tell);
    if (this.#progress) tell(this.#progress);
    this.#loading ??= this.#start();
    try {
      return await Promise.race([this.#loading, abandoned]);
    } finally {
      this.#waiting.delete(tell);
      signal?.removeEventListener('abort', abandon);
    }
  }

  async #start(): Promise<T> {
    try {
      return await this.#load((progress) => {
        this.#progress = progress;
        for (const onWait of this.#waiting) onWait(progress);
      });
    } catch (error) {
      // The next program tries again, since the cause may be a download.
      this.#loading = undefined;
      throw error;
    } finally {
      this.#progress = undefined;
    }
  }
}
