import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Lane } from './lane.ts';

function laneOf(size, ready = () => Promise.resolve({})) {
  const workers = [];
  const lane = new Lane(size, () => {
    const ended = Promise.withResolvers();
    const kill = () => {
      worker.alive = false;
      ended.resolve();
    };
    const worker = { alive: true, residentBytes: 0, owners: new Set(), ready: ready(), ended: ended.promise, kill };
    workers.push(worker);
    return worker;
  });
  const run = (owner, work = tick) =>
    new Promise((resolve, refuse) => {
      const start = async (worker) => {
        worker.owners.add(owner);
        resolve(await work(worker));
      };
      lane.add({ owner, job: 0, cost: 0, start, refuse });
    });
  return { lane, workers, run };
}

test('a used worker never passes to another owner, and few are kept', async () => {
  const { lane, workers, run } = laneOf(2);
  await lane.warmUp();
  await Promise.all(Array.from({ length: 200 }, (_, index) => run(`owner ${(index * 7) % 11}`)));
  await tick();
  expect(Math.max(...workers.map(({ owners }) => owners.size))).toBe(1);
  expect(workers.filter(({ alive }) => alive).length).toBeLessThanOrEqual(9);
});

test('one owner keeps the same warm workers, and runs no more at once than the lane has places', async () => {
  const { lane, workers, run } = laneOf(2);
  await lane.warmUp();
  let [running, most] = [0, 0];
  const work = async () => {
    most = Math.max(most, ++running);
    await tick();
    running--;
  };
  await Promise.all(Array.from({ length: 50 }, () => run('a', work)));
  expect([workers.length, most]).toEqual([2, 2]);
});

test("a newcomer's task does not wait for the end of another owner's backlog", async () => {
  const { run } = laneOf(1);
  const finished = [];
  await Promise.all([...Array(20).fill('a'), 'b'].map((owner) => run(owner).then(() => finished.push(owner))));
  expect(finished.indexOf('b')).toBeLessThan(4);
});

test('a worker that has grown large is replaced', async () => {
  const { lane, workers, run } = laneOf(1);
  await lane.warmUp();
  await run('a', async (worker) => Object.assign(worker, { residentBytes: 2 ** 30 }));
  await run('a');
  expect(workers.map(({ alive }) => alive)).toEqual([false, true]);
});

test('when no worker can start, the task is refused as no fault of its own', async () => {
  const { workers, run } = laneOf(1, () => Promise.reject(new Error('no LLVM')));
  await expect(run('a')).rejects.toMatchObject({
    code: 'toolchain_unavailable',
    message: expect.stringContaining('no LLVM'),
  });
  expect(workers).toHaveLength(1);
});
