import { expect, test } from 'vitest';
import { EMULATORS } from './memory.ts';
import { memoryUse, summarise } from './summary.ts';
import { Tally } from './tally.ts';

test('percentiles are by nearest rank', () => {
  const tally = new Tally(0);
  for (let ms = 200; ms > 0; ms--) tally.successes.push({ kind: 'download', at: 1, ms });
  expect(summarise(tally, 4, {})).toMatchObject({
    requestsPerSecond: 50,
    latencyMs: { download: { count: 200, p50: 100, p95: 190, p99: 198, max: 200 } },
  });
});

test('the memory trend shows a leak, but not warming up or the emulators', () => {
  const samples = Array.from({ length: 121 }, (_, at) => ({
    at,
    parts: { translators: Math.min(at, 50), workers: 100 + at / 2, [EMULATORS]: 10 * at },
  }));
  const { translators, workers, total } = memoryUse(samples, 120);
  expect(translators.trendMiBPerMinute).toBeCloseTo(0);
  expect(workers.trendMiBPerMinute).toBeCloseTo(30);
  expect(total.peakMiB).toBe(210);
});
