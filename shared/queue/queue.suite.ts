import { describe, expect, it } from 'vitest';
import type { Queue } from './queue.ts';

export const job = (hash, owner = 'ada') => ({ kind: 'build', owner, hash });
export const take = (queue, options = {}) =>
  queue.receive({ max: 1, waitSeconds: 10, visibilitySeconds: 60, ...options });
const peek = (queue) => take(queue, { waitSeconds: 0 });

/** What every queue must do. `open` gives a new, empty queue that dead-letters after two deliveries. */
export function queueContract(name: string, open: () => Promise<Queue>) {
  describe.concurrent(`${name} keeps the queue contract`, () => {
    it('delivers each kind of job, and forgets it once acknowledged', async () => {
      const queue = await open();
      for (const sent of [job('a'), { kind: 'relink', owner: 'Zoë & <co>', name: 'lua' }]) {
        await queue.send(sent);
        expect(await queue.depth()).toBe(1);
        const [delivery] = await take(queue);
        expect(delivery).toMatchObject({ job: sent, attempt: 1, dead: false });
        expect(await queue.depth()).toBe(1);
        expect(await peek(queue)).toEqual([]);
        await delivery.acknowledge();
        expect(await queue.depth()).toBe(0);
      }
    });

    it('gives each message to one receiver, and no more than was asked for', async () => {
      const queue = await open();
      const hashes = Array.from({ length: 24 }, (_, index) => `job ${index}`);
      await Promise.all(hashes.map((hash) => queue.send(job(hash))));
      const seen = [];
      const receiver = async (max) => {
        while (seen.length < hashes.length) {
          const batch = await take(queue, { max, waitSeconds: 0 });
          expect(batch.length).toBeLessThanOrEqual(max);
          seen.push(...batch.map(({ job }) => job.hash));
        }
      };
      await Promise.all([1, 3, 16].map(receiver));
      expect(seen.sort()).toEqual(hashes.sort());
    });

    it('wakes a waiting receiver', async () => {
      const queue = await open();
      const waiting = take(queue);
      await new Promise((resolve) => setTimeout(resolve, 100));
      await queue.send(job('a'));
      expect(await waiting).toHaveLength(1);
    });

    it('ends a wait with nothing when time is up or it is aborted', async () => {
      const queue = await open();
      expect(await take(queue, { waitSeconds: 1 })).toEqual([]);
      expect(await take(queue, { waitSeconds: 600, signal: AbortSignal.timeout(50) })).toEqual([]);
      expect(await take(queue, { waitSeconds: 600, signal: AbortSignal.abort() })).toEqual([]);
    });

    it('delivers again when the visibility runs out', async () => {
      const queue = await open();
      await queue.send(job('a'));
      await take(queue, { visibilitySeconds: 1 });
      expect(await take(queue)).toMatchObject([{ job: job('a'), attempt: 2, dead: false }]);
    });

    it('postpones a message, or gives it back', async () => {
      const queue = await open();
      await queue.send(job('a'));
      const [delivery] = await take(queue, { visibilitySeconds: 2 });
      await delivery.postpone(60);
      expect(await take(queue, { waitSeconds: 3 })).toEqual([]);
      await delivery.postpone(0);
      expect(await take(queue)).toMatchObject([{ attempt: 2 }]);
    });

    it('delivers a message as dead after too many tries, until that is acknowledged', async () => {
      const queue = await open();
      await queue.send(job('a'));
      const deliveries = [];
      while (deliveries.length < 4) {
        await deliveries.at(-1)?.postpone(0);
        const [delivery] = await take(queue, { waitSeconds: 1 });
        if (delivery) deliveries.push(delivery);
      }
      expect(deliveries.map(({ dead }) => dead)).toEqual([false, false, true, true]);
      expect(deliveries[3].job).toEqual(job('a'));
      await deliveries[3].acknowledge();
      expect(await peek(queue)).toEqual([]);
      expect(await queue.depth()).toBe(0);
    });
  });
}
