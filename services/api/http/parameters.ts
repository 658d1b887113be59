import { z } from 'zod';

const MOST_WAIT_SECONDS = 600;

/** Either case, since PowerShell prints digests in capitals. */
export const HASH = /^[0-9a-fA-F]{64}$/;

export const hashParameter = z.string().regex(HASH, 'must be 64 hex digits, as sha256sum prints').toLowerCase();

export const buildParams = z.object({ hash: hashParameter.describe('The build’s hash') });

export const waitQuery = z.object({
  wait: z
    .string()
    .regex(/^\d+(\.\d+)?$/, 'must be a number of seconds, such as ?wait=30')
    .transform((seconds) => Math.min(Number(seconds), MOST_WAIT_SECONDS))
    .default(0)
    .describe(`Holds the reply until the build ends, for at most this many seconds (up to ${MOST_WAIT_SECONDS})`),
});
