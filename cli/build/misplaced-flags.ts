import { existsSync } from 'node:fs';

/** `-march=native` reads as `-m arch=native`, and `-dynamic` as `-d ynamic`. */
const isMisread = (word: string): boolean => /^-[md]./.test(word) && !existsSync(word.slice(2));
const isForCompiler = (word: string): boolean =>
  /^-([^-hoIDOmd]|O(fast|g)$)|^--(coverage|std|target|sysroot|features|release|bin)\b/.test(word) || isMisread(word);

/** What to tell someone who gave `build` a compiler's flags as its own. `words` follow the command's name. */
export function misplacedFlags(words: string[]): { flags: string[]; hint: string } | undefined {
  const own = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  const flags = own.filter((word, at) => isForCompiler(word) && own[at - 1] !== '--rustc-flag');
  if (flags.length === 0) return undefined;
  const mended = [...own.filter((word) => !flags.includes(word)), '--', ...flags, ...words.slice(own.length + 1)];
  return { flags, hint: `The compiler’s flags go last, after \`--\`: ne-cloud build ${mended.join(' ')}` };
}
