import { expect, test } from 'vitest';
import { resultOf } from './result.ts';
import { interleave } from './timing.ts';

test.each([
  ['faster', { atLeast: 2 }, 2, true],
  ['faster', { atLeast: 2.1 }, 2, false],
  ['the time', { atMost: 0.5 }, 0.5, true],
  ['the time', { atMost: 0.4 }, 0.5, false],
  ['the rate', { atLeast: 0.7 }, 0.5, false],
])('a ratio of medians read as "%s" is held against %j', (relation, target, ratio, met) => {
  const findings = { work: '', unit: '', ours: [900, 10, 20], baseline: ['other', [50, 30, 1, 100]] };
  expect(resultOf({ ...findings, relation, target })).toMatchObject({ ratio, met });
});

test('contenders take turns at going first', async () => {
  let turn = 0;
  const take = async () => turn++;
  expect(await interleave(3, { a: take, b: take })).toEqual({ a: [0, 3, 4], b: [1, 2, 5] });
});
