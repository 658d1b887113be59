import { join } from 'node:path';
import { readRecord, writeRecord } from '../files.ts';
import type { Runnable } from './app.ts';

/**
 * Returns once the user has given the app every permission that it asks for, now or on an earlier run. Those that are
 * `narrowed` were given in part for this run, and are neither asked for nor remembered.
 */
export async function requireConsent(app: Runnable, allow: boolean, narrowed: string[] = []): Promise<void> {
  const permissions = app.permissions.filter((permission) => !narrowed.includes(permission));
  if (permissions.length === 0) return;
  const file = join(app.home, 'consent.json');
  const remembered = readRecord<{ permissions: string[] }>(file)?.permissions;
  const given = Array.isArray(remembered) ? remembered : [];
  const more = permissions.filter((permission) => !given.includes(permission));
  if (more.length === 0) return;
  (await import('./consent-prompt.ts')).askConsent(app, more, allow);
  writeRecord(file, { permissions: [...given, ...more] });
}
