import { AsyncLocalStorage } from 'node:async_hooks';

/** The part of a Worker's execution context that is used here. */
export interface ExecutionContext {
  waitUntil(work: Promise<unknown>): void;
}

/** What belongs to one request. The API and its store are made once for the isolate, and look here for the rest. */
export interface Visit {
  request: Request;
  context: ExecutionContext;
  /** The records that it has asked for so far. */
  recordsRead: Set<string>;
  /** Says that the request no longer holds an upload. */
  releaseUpload(): void;
}

export const visits = new AsyncLocalStorage<Visit>();
