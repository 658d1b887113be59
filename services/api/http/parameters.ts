import { z } from 'zod';
import { ALL_TARGETS, parseTarget } from '#shared/targets';

const MOST_WAIT_SECONDS = 600;

/** Either case, since PowerShell prints digests in capitals. */
export const HASH = /^[0-9a-fA-F]{64}$/;

export const hashParameter = z.string().regex(HASH, 'must be 64 hex digits, as sha256sum prints').toLowerCase();

export const buildParams = z.object({ hash: hashParameter.describe('The build’s hash') });

export const buildReference = z
  .string()
  .regex(/^([0-9a-fA-F]{64}|[^@]+@.{0,256})$/, 'must be a hash of 64 hex digits, or name@range')
  .describe('A build’s hash, or `name@range` for a published app');

export const waitQuery = z.object({
  wait: z
    .string()
    .regex(/^\d+(\.\d+)?$/, 'must be a number of seconds, such as ?wait=30')
    .transform((seconds) => Math.min(Number(seconds), MOST_WAIT_SECONDS))
    .default(0)
    .describe(`Holds the reply until the build ends, for at most this many seconds (up to ${MOST_WAIT_SECONDS})`),
});

export const targetQuery = waitQuery.extend({
  target: z
    .string()
    .refine(parseTarget, `must be one of ${ALL_TARGETS.join(', ')}`)
    .transform(parseTarget)
    .optional()
    .describe('Puts this target first, or starts it if it is built on request. `wait` is then for this target alone'),
});
