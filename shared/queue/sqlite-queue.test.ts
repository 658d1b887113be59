import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { job, queueContract, take } from './queue.suite.ts';
import { SqliteQueue } from './sqlite-queue.ts';

const dir = mkdtempSync(join(tmpdir(), 'ne-queue-'));
afterAll(() => rmSync(dir, { recursive: true }));
const newFile = () => join(dir, randomUUID());

queueContract('SqliteQueue', async () => new SqliteQueue(newFile(), { maxDeliveries: 2 }));

it('lets owners take turns', async () => {
  const queue = new SqliteQueue(newFile());
  const order = [];
  const serve = async (count) => {
    for (let served = 0; served < count; served++) {
      const [delivery] = await take(queue);
      order.push(delivery.job.hash);
      await delivery.acknowledge();
    }
  };
  for (const hash of ['a1', 'a2', 'a3', 'a4', 'a5']) await queue.send(job(hash, 'a'));
  await serve(2);
  for (const hash of ['b1', 'b2']) await queue.send(job(hash, 'b'));
  await serve(5);
  expect(order).toEqual(['a1', 'a2', 'a3', 'b1', 'a4', 'b2', 'a5']);
});

it('wakes a receiver with no timer', async () => {
  vi.useFakeTimers();
  try {
    const queue = new SqliteQueue(newFile());
    const waiting = take(queue);
    await queue.send(job('a'));
    expect(await waiting).toHaveLength(1);
    const idle = take(queue);
    queue.close();
    expect(await idle).toEqual([]);
    await expect(queue.send(job('b'))).rejects.toMatchObject({ code: 'queue_unavailable' });
  } finally {
    vi.useRealTimers();
  }
});

it('ignores a postponement by a receiver that has lost the message', async () => {
  const queue = new SqliteQueue(newFile());
  await queue.send(job('a'));
  const [stale] = await take(queue, { visibilitySeconds: 0 });
  await take(queue);
  await stale.postpone(0);
  expect(await take(queue, { waitSeconds: 0 })).toEqual([]);
});

it('prints no warning, and hands over at once what a killed process held', async () => {
  const file = newFile();
  const child = spawnSync(process.execPath, [
    '--input-type=module',
    '-e',
    `import { SqliteQueue } from '${new URL('sqlite-queue.ts', import.meta.url)}';
     const queue = new SqliteQueue(${JSON.stringify(file)});
     await queue.send(${JSON.stringify(job('a'))});
     await queue.receive({ max: 1, waitSeconds: 0, visibilitySeconds: 600 });
     process.kill(process.pid, 'SIGKILL');`,
  ]);
  expect([child.signal, child.stderr.toString()]).toEqual(['SIGKILL', '']);
  expect(await take(new SqliteQueue(file), { waitSeconds: 0 })).toMatchObject([{ job: job('a'), attempt: 2 }]);
});
