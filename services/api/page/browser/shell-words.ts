/** One word for a POSIX shell, whatever it holds. */
export function quoteWord(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const PIECE = /(\s+)|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\]+)/gsy;

/** Splits a line as a shell would, expanding nothing. Undefined if a quote is left open, or it ends in a backslash. */
export function splitWords(line: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  let used = 0;
  for (const [piece, space, single, double, escaped, bare] of line.matchAll(PIECE)) {
    used += piece.length;
    if (space && word !== undefined) words.push(word);
    word = space ? undefined : (word ?? '') + (single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? bare);
  }
  if (used < line.length) return undefined;
  return word === undefined ? words : [...words, word];
}
