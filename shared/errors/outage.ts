import { NeError } from './ne-error.ts';

const RETRY_AFTER_SECONDS = 2;

/** Clients read this message, so it gives only the kind of fault. Paths and hosts stay in `cause`, for the log. */
export function outage(part: 'store' | 'queue', cause: unknown): NeError {
  if (cause instanceof NeError) return cause;
  const { code, errstr, name } = (cause ?? {}) as { code?: unknown; errstr?: string; name?: string };
  const kind = code === 'ENOSPC' ? 'the disk is full' : (errstr ?? (typeof code === 'string' ? code : name));
  return new NeError(`${part}_unavailable`, `The ${part} failed: ${kind ?? 'no answer'}.`, {
    cause,
    retryAfterSeconds: RETRY_AFTER_SECONDS,
  });
}

/** Runs `work`, and reports any failure as an outage of that part. */
export async function orOutage<T>(part: 'store' | 'queue', work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw outage(part, error);
  }
}
