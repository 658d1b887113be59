import { parseTarget } from '#shared/targets';
import type { RunOptions } from '../commands/run.ts';
import { isSource } from './reference.ts';

export interface PlainRun {
  app: string;
  args: string[];
  options: RunOptions;
}

/**
 * Reads a `run` that is written in the usual way, since loading the parser would be much of a cached start. Anything
 * else, mistakes included, is left to the parser.
 */
export function readPlainRun([command, ...words]: string[]): PlainRun | undefined {
  if (command !== 'run') return undefined;
  const options: RunOptions = {};
  for (let word = words.shift(); word; word = words.shift()) {
    if (!word.startsWith('-')) return isSource(word) ? undefined : { app: word, args: words, options };
    if (word === '--allow') {
      options.allow = true;
      continue;
    }
    const value = words.shift() ?? '';
    if (word === '--arch' && parseTarget(value)) options.arch = parseTarget(value);
    else if (word === '-e' || word === '--env') options.env = [...(options.env ?? []), value];
    else if (word === '--dir') options.dir = [...(options.dir ?? []), value];
    else if (word === '--url') options.url = value;
    else break;
  }
  return undefined;
}
