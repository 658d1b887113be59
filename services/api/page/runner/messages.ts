// What the page and the runner's worker say to each other.

/** A file on its way to or from the program's disk. */
export interface PassedFile {
  path: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export interface RunRequest {
  /** The build's `wasm.zip`, already checked against its digest. */
  bundle: Uint8Array<ArrayBuffer>;
  args: string[];
  /** All of standard input, or the mailbox through which typed lines will come. */
  input: Uint8Array | SharedArrayBuffer;
  /** Standard output is then a pipe too, since a program such as gzip will not write its result to a terminal. */
  isFilter: boolean;
  files: PassedFile[];
  /** Where more files will come, if there is shared memory. */
  inbox?: SharedArrayBuffer;
  /** One 32-bit count of the output events that the page has yet to take, where there is shared memory. */
  backlog?: SharedArrayBuffer;
}

export type StreamName = 'stdout' | 'stderr';

export type RunEnding =
  { type: 'exited'; code: number } | { type: 'trapped'; reason: string } | { type: 'unstartable'; reason: string };

/** All the files that the program has written, and the contents of those that the page does not have yet. */
export interface WrittenFiles {
  type: 'files';
  paths: string[];
  changed: PassedFile[];
  /** How many more there are, past the limits on what is sent. */
  leftOut: number;
}

export type RunEvent =
  | { type: 'started' }
  | { type: 'output'; stream: StreamName; bytes: Uint8Array<ArrayBuffer> }
  | { type: 'wants-input' }
  | { type: 'file-refused'; path: string }
  | WrittenFiles
  | RunEnding;
