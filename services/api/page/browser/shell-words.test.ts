import { execFileSync } from 'node:child_process';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { quoteWord, splitWords } from './shell-words.ts';

const wordsBySh = (line) =>
  execFileSync('sh', ['-c', `printf '%s\\0' ${line}`])
    .toString()
    .split('\0')
    .slice(0, -1);

test('a quoted word comes back whole, from a shell and from the splitter', async () => {
  const unit = fc.constantFrom(...`ab é'"\\$\`*?~#;&|<>(){}[]!=\n\t-`);
  const words = await fc.sample(fc.string({ unit }), { seed: 1, numRuns: 300 });
  const line = words.map(quoteWord).join(' ');
  expect(wordsBySh(line)).toEqual(words);
  expect(splitWords(line)).toEqual(words);
});

test.each([` a  b `, `-e 'print("x y")'`, `a"b c"'d' "" e\\ f`, `"\\n \\" \\\\ \\$"`])(
  '%s is split as by sh',
  (line) => {
    expect(splitWords(line)).toEqual(wordsBySh(line));
  },
);

test.each([`'open`, `a "b\\"`, 'a\\'])('%s is unfinished', (line) => {
  expect(splitWords(line)).toBeUndefined();
});
