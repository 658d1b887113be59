import { expect, test } from 'vitest';
import { TaskQueue } from './task-queue.ts';

function order(tasks) {
  const queue = new TaskQueue();
  for (const [owner, job, cost] of tasks) queue.add({ owner, job, cost });
  return tasks.map(() => queue.take(queue.owners()[0][0])).map(({ owner, job, cost }) => `${owner}${job}:${cost}`);
}

test("an owner's oldest job goes first, and its longest task first", () => {
  expect(
    order([
      ['a', 2, 9],
      ['a', 1, 3],
      ['a', 1, 7],
      ['a', 2, 1],
      ['a', 1, 5],
    ]),
  ).toEqual(['a1:7', 'a1:5', 'a1:3', 'a2:9', 'a2:1']);
});

test('within a job the lowest rank goes first, also after the ranks have changed', () => {
  const [queue, ranks] = [new TaskQueue(), { a: 0, b: 1, c: 2 }];
  for (const name of ['c', 'a', 'b']) {
    for (const cost of [1, 2]) queue.add({ owner: '', job: 1, name, cost, rank: () => ranks[name] });
  }
  const next = () => {
    const { name, cost } = queue.take('');
    return name + cost;
  };
  expect(next()).toBe('a2');
  ranks.c = -1;
  queue.reorder();
  expect(Array.from({ length: 5 }, next)).toEqual(['c2', 'c1', 'a1', 'b2', 'b1']);
});

test('owners take turns, however much one has queued', () => {
  expect(
    order([
      ['a', 1, 3],
      ['a', 1, 2],
      ['a', 1, 1],
      ['b', 2, 0],
    ]),
  ).toEqual(['a1:3', 'b2:0', 'a1:2', 'a1:1']);
});
