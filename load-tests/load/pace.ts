// When requests are made. Each function resolves once all of its requests have ended.
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';

/** A timer may end a little early. */
async function sleepUntil(time: number): Promise<void> {
  for (let left = time - performance.now(); left > 0; left = time - performance.now()) await sleep(Math.ceil(left));
}

/**
 * Open loop: requests keep to a timetable, however slow the replies. Each is told when it was due, so that a stall
 * shows in the latency of everything that it held up.
 */
export async function atRate(
  perSecond: number,
  seconds: number,
  request: (due: number) => Promise<unknown>,
  timeIsUp: AbortSignal,
): Promise<void> {
  const start = performance.now();
  const open = new Set<Promise<unknown>>();
  for (let index = 0; index < perSecond * seconds && !timeIsUp.aborted; index++) {
    const due = start + (index * 1000) / perSecond;
    await breathe();
    await sleepUntil(due);
    const made: Promise<unknown> = request(due).then(() => open.delete(made));
    open.add(made);
  }
  await Promise.all([...open, sleep(Math.max(start + seconds * 1000 - performance.now(), 0))]);
}

/** Closed loop: each client makes its next request when the last has ended, or at the time which that one gave back. */
export async function atConcurrency(
  clients: number,
  seconds: number,
  request: (due: number) => Promise<number>,
): Promise<void> {
  const end = performance.now() + seconds * 1000;
  const keepAsking = async (): Promise<void> => {
    while (performance.now() < end) {
      await sleepUntil(Math.min(await request(performance.now()), end));
    }
  };
  await Promise.all(Array.from({ length: clients }, keepAsking));
}
