import { existsSync, statSync } from 'node:fs';
import { NeError } from '#shared/errors/ne-error';

export type Reference =
  { kind: 'hash'; hash: string } | { kind: 'name'; name: string; range: string } | { kind: 'file'; path: string };

/** Looser than the rule for publishing, which is the service's to apply, but as safe in a path. */
const NAME_AND_RANGE = /^([a-z0-9][a-z0-9._-]{0,63})(?:@(.{0,64}))?$/;

/** Whether `run` is to compile it: a source file that exists, a Cargo.toml, or a folder that is written as a path. */
export function isSource(text: string): boolean {
  const isFile = /\.(c|cc|cpp|cxx|c\+\+|rs)$|(^|[\\/])Cargo\.toml$/i.test(text);
  if (!isFile && !/^\.\.?$|[\\/]/.test(text)) return false;
  return existsSync(text) && statSync(text).isDirectory() !== isFile;
}

/** What `run`, `fetch` and `refresh` are given. A bare name means its latest version, even if a file has that name too. */
export function parseReference(text: string): Reference {
  if (/^[0-9a-f]{64}$/i.test(text)) return { kind: 'hash', hash: text.toLowerCase() };
  if (/\.(ne|zip)$/i.test(text)) return { kind: 'file', path: text };
  const [, name, range] = NAME_AND_RANGE.exec(text) ?? [];
  if (name) return { kind: 'name', name, range: range?.trim() || 'latest' };
  if (existsSync(text)) return { kind: 'file', path: text };
  throw new NeError('invalid_usage', `${JSON.stringify(text)} is not a hash, a name@range or a file.`, {
    hint: 'Name an app by its 64 hex digits, as calc@1, or as main.ne.',
  });
}
