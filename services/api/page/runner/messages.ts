// What the page and the runner's worker say to each other.

export interface RunRequest {
  /** The build's `wasm.zip`, already checked against its digest. */
  bundle: Uint8Array<ArrayBuffer>;
  args: string[];
  /** All of standard input, or the mailbox through which typed lines will come. */
  input: string | SharedArrayBuffer;
  /** One 32-bit count of the output events that the page has yet to take, where there is shared memory. */
  backlog?: SharedArrayBuffer;
}

export type StreamName = 'stdout' | 'stderr';

export type RunEnding =
  { type: 'exited'; code: number } | { type: 'trapped'; reason: string } | { type: 'unstartable'; reason: string };

export type RunEvent =
  { type: 'started' } | { type: 'output'; stream: StreamName; text: string } | { type: 'wants-input' } | RunEnding;
