import { NeError } from '#shared/errors/ne-error';
import { LIMITS } from '#shared/limits';

/** A build's time limit. Waiting for the toolchain does not count against it. */
export class Deadline {
  readonly #expire: () => void;
  #left: number;
  #since = 0;
  /** Several targets may wait at once. */
  #stops = 1;
  #timer: NodeJS.Timeout | undefined;

  constructor(seconds: number, kill: AbortController) {
    const message = `The build took more than ${seconds} seconds (${LIMITS.buildSeconds.setting}).`;
    this.#expire = (): void => kill.abort(new NeError('build_timeout', message));
    this.#left = seconds * 1000;
    this.start();
  }

  start(): void {
    if (--this.#stops > 0) return;
    this.#since = performance.now();
    this.#timer = setTimeout(this.#expire, this.#left).unref();
  }

  stop(): void {
    if (this.#stops++ > 0) return;
    clearTimeout(this.#timer);
    this.#left = Math.max(0, this.#left - (performance.now() - this.#since));
  }
}
