import type { z } from 'zod';
import { NeError } from './errors/ne-error.ts';
import type { Environment } from './settings.ts';

/**
 * Reads the settings that only one part of the service has, by a schema whose keys are their variables. Reports every
 * wrong one at once, and never a value, which may be a secret. A blank setting counts as unset.
 */
export function parseEnvironment<Schema extends z.ZodType>(schema: Schema, env: Environment): z.infer<Schema> {
  const entries = Object.entries(env).map(([name, value]) => [name, String(value ?? '').trim()]);
  const given = Object.fromEntries(entries.filter(([, value]) => value !== ''));
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const faults = result.error.issues.map(
    ({ path: [name], message }) => `${String(name)} ${String(name) in given ? message : 'is not set'}.`,
  );
  throw new NeError('invalid_setting', faults.join(' '));
}
