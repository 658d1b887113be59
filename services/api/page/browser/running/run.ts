import { FileInbox } from '../../runner/file-inbox.ts';
import { MAILBOX_BYTES, Mailbox } from '../../runner/mailbox.ts';
import type { PassedFile, RunEvent, RunRequest } from '../../runner/messages.ts';
import { SERVICE_URL } from '../links.ts';

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string };
}

const RUNNER = `${SERVICE_URL}/page/runner.js`;

/** The only script address that the page's policy will accept. */
const runnerUrl =
  (window as { trustedTypes?: TrustedTypes }).trustedTypes
    ?.createPolicy('runner', { createScriptURL: () => RUNNER })
    .createScriptURL(RUNNER) ?? RUNNER;

/** Typing to a running program needs shared memory, which a browser gives only on HTTPS and localhost. */
export const canType: boolean = window.crossOriginIsolated;

export interface RunOptions extends Pick<RunRequest, 'bundle' | 'args' | 'files' | 'isFilter'> {
  /** With none, the program reads what is typed. */
  input: Uint8Array | undefined;
  signal: AbortSignal;
  onEvent(event: RunEvent): void;
}

/** One run of a program, in a worker of its own that is ended when `signal` aborts. */
export class Run {
  readonly #mailbox: Mailbox | undefined;
  readonly #inbox = canType ? new FileInbox() : undefined;
  readonly #typedAhead: Uint8Array[] = [];
  #isHungry = false;

  constructor({ input, signal, onEvent, ...rest }: RunOptions) {
    this.#mailbox = !input && canType ? new Mailbox() : undefined;
    const backlog = canType ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
    const worker = new Worker(runnerUrl, { type: 'module' });
    signal.addEventListener('abort', () => worker.terminate());
    const receive = ({ data }: MessageEvent<RunEvent>): void => {
      if (data.type === 'output' && backlog) Atomics.sub(backlog, 0, 1);
      if (data.type === 'wants-input') {
        this.#isHungry = true;
        this.#feed();
      }
      onEvent(data);
    };
    worker.addEventListener('message', receive, { signal });
    worker.addEventListener('error', () => onEvent({ type: 'unstartable', reason: 'its worker did not load' }), {
      signal,
    });
    const request: RunRequest = {
      ...rest,
      input: this.#mailbox?.buffer ?? input ?? new Uint8Array(),
      inbox: this.#inbox?.buffer,
      backlog: backlog?.buffer,
    };
    worker.postMessage(request, [rest.bundle.buffer]);
  }

  /** Returns whether the program can be given it before its next run. */
  give(file: PassedFile): boolean {
    return this.#inbox?.put(file) ?? false;
  }

  type(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += MAILBOX_BYTES)
      this.#typedAhead.push(bytes.subarray(at, at + MAILBOX_BYTES));
    this.#feed();
  }

  endInput(): void {
    this.#typedAhead.push(new Uint8Array());
    this.#feed();
  }

  #feed(): void {
    const piece = this.#isHungry ? this.#typedAhead.shift() : undefined;
    if (!piece) return;
    this.#isHungry = false;
    this.#mailbox?.put(piece);
  }
}
