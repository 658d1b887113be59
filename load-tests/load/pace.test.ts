import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { atConcurrency, atRate } from './pace.ts';

test('a steady rate keeps its timetable while no request is answered', async () => {
  const dues = [];
  const allSent = Promise.withResolvers();
  const request = (due) => {
    if (dues.push(due) === 5) allSent.resolve();
    return allSent.promise;
  };
  await atRate(100, 0.05, request, new AbortController().signal);
  expect(dues.map((due) => Math.round(due - dues[0]))).toEqual([0, 10, 20, 30, 40]);
});

test('a client that is told to come back later does not ask before then', async () => {
  let requests = 0;
  await atConcurrency(3, 0.2, async (due) => {
    requests++;
    await sleep(1);
    return due + 60_000;
  });
  expect(requests).toBe(3);
});
