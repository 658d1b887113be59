import { closeSync, openSync, readSync } from 'node:fs';
import { NeError } from '#shared/errors/ne-error';
import { meaningOf } from '#shared/packages/permissions';
import { plain, styled, table } from '../terminal/text.ts';
import type { Runnable } from './app.ts';

/** Shows what is asked for, and throws unless `allow` or the user's answer gives it. */
export function askConsent({ name, origin }: Runnable, permissions: string[], allow: boolean): void {
  const rows = permissions.map((each) => [each, meaningOf(each)]);
  const heading = `${styled(process.stderr, 'bold', plain(name))}, from ${origin}, asks for:`;
  process.stderr.write(`${[heading, ...table(rows)].join('\n')}\n`);
  if (allow) return;
  const answer = process.stderr.isTTY ? prompt('Allow this, now and on later runs? [y/N] ') : undefined;
  if (/^y(es)?$/i.test(answer ?? '')) return;
  const narrower = permissions.includes('ne_filesystem') ? ' For one folder only, put --dir FOLDER there.' : '';
  throw new NeError('consent_required', `${name} was not run, since it needs ${permissions.join(' and ')}.`, {
    hint: `To give it that, put --allow before the app: \`ne-cloud run --allow …\`.${narrower}`,
  });
}

/** Reads the terminal itself, since standard input is the program's, and whatever is piped in must not answer. */
function prompt(question: string): string | undefined {
  let terminal: number;
  try {
    terminal = openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r');
  } catch {
    return undefined;
  }
  try {
    process.stderr.write(question);
    const line = Buffer.alloc(4096);
    return line.toString('utf8', 0, readSync(terminal, line)).trim();
  } finally {
    closeSync(terminal);
  }
}
