import { expect, test } from 'vitest';
import { simulate } from './simulate.ts';

const piece = { target: 'arm64', ms: 200, estimateMs: 200, packedBytes: 1000, resultBytes: 1000 };
const trace = { name: 'even', pieces: Array(100).fill(piece), linkMs: { arm64: 500 }, ownMs: 0 };

test('one translator takes as long as its work, ten are sooner and dearer, and cold ones come between', async () => {
  const one = await simulate(trace, { translators: 1, isWarm: true });
  const ten = await simulate(trace, { translators: 10, isWarm: true });
  const cold = await simulate(trace, { translators: 10, isWarm: false });
  expect(one.seconds).toBeCloseTo((100 * 0.2) / 2 + 0.5 + 0.2, 0);
  expect([one.spread.helped, one.limit]).toEqual([0, expect.stringContaining('processor time')]);
  expect(ten.seconds).toBeLessThan(one.seconds / 2);
  expect(ten.dollars).toBeGreaterThan(one.dollars);
  expect([cold.seconds > ten.seconds, cold.seconds < one.seconds]).toEqual([true, true]);
});
