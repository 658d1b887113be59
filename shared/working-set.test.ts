import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { unshared, WorkingSet } from './working-set.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const numbersBelow = (count) => Array.from({ length: count }, (_, number) => number);
const held = (cache, count) => numbersBelow(count).filter((number) => cache.get(`${number}`) !== undefined);

function addOneASecond(cache, seconds, eachSecond = () => {}) {
  for (const second of numbersBelow(seconds)) {
    vi.advanceTimersByTime(1000);
    cache.set(`${second}`, second, 1);
    eachSecond();
  }
}

test('under a steady load it holds the last minute, however much room is left', () => {
  const cache = new WorkingSet(400);
  addOneASecond(cache, 600);
  expect(held(cache, 600)).toEqual(numbersBelow(600).slice(-60));
});

test('an entry stays for as long as it is used', () => {
  const cache = new WorkingSet(400);
  cache.set('hot', 'bytes', 100);
  addOneASecond(cache, 600, () => cache.get('hot'));
  expect(cache.get('hot')).toBe('bytes');
});

test('a quiet service keeps the newest eighth for any time', () => {
  const cache = new WorkingSet(80);
  addOneASecond(cache, 40);
  vi.advanceTimersByTime(86_400_000);
  cache.set('40', 40, 1);
  expect(held(cache, 41)).toEqual(numbersBelow(41).slice(-10));
});

test('a burst stays within the limit', () => {
  const cache = new WorkingSet(50);
  for (const number of numbersBelow(100)) cache.set(`${number}`, number, 10);
  expect(held(cache, 100)).toEqual([95, 96, 97, 98, 99]);
});

test('a limit of nothing keeps nothing', () => {
  const cache = new WorkingSet(0);
  cache.set('key', 'value', 512);
  expect(cache.get('key')).toBeUndefined();
});

test('kept bytes hold on to no more than themselves, and are copied only for that', () => {
  const [pooled, whole] = [Buffer.from('program'), new Uint8Array(7)];
  expect(Buffer.from(unshared(pooled).buffer).toString()).toBe('program');
  expect(unshared(whole)).toBe(whole);
});
