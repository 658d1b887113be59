// Commands to copy. Whatever comes from outside is quoted, and a token appears only as the variable that holds it.
import type { BuildRecord } from '#shared/builds/build-record';
import { PROGRAM_NAMES } from '#shared/format/bundle-names';
import type { Target } from '#shared/targets';
import { SERVICE_URL } from './links.ts';
import { savedToken } from './remembered.ts';
import { quoteWord } from './shell-words.ts';

export function curl(flags: string, path: string): string {
  const token = savedToken() ? ' -H "Authorization: Bearer $NE_TOKEN"' : '';
  return `curl${token} ${flags} ${quoteWord(SERVICE_URL + path)}`;
}

export function neCloud(...words: string[]): string {
  return `NE_URL=${quoteWord(SERVICE_URL)} ne-cloud ${words.map(quoteWord).join(' ')}`;
}

export function fetchAndRun({ hash }: BuildRecord, target: Target): string {
  const name = PROGRAM_NAMES[target];
  const fetching = curl(`-fo ${name}`, `/artifact/${hash}/${target}`);
  return name.includes('.') ? fetching : `${fetching} && chmod +x ${name} && ./${name}`;
}
