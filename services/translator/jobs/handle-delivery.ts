import { hashSchema } from '#shared/builds/build-record';
import { relinkPackage, settlePackage } from '#shared/packages/relink';
import type { Delivery } from '#shared/queue/queue';
import { buildJob, type Verdict } from './build-job.ts';
import { compareVersions } from './compare-versions.ts';
import type { JobContext } from './job-context.ts';
import { helpJob } from './spread/help.ts';

/** `done`: the message was acknowledged. `retry`: it is still in the queue, and will come again. */
export type Outcome = 'done' | 'retry';

const MOST_DOUBLINGS = 4;

/** Does what one message asks, keeping it hidden meanwhile, then acknowledges or postpones it. It never rejects. */
export async function handleDelivery(context: JobContext, delivery: Delivery): Promise<Outcome> {
  const { log, metrics, settings } = context;
  const { job, attempt, dead } = delivery;
  const backOff = settings.retrySeconds * 2 ** Math.min(attempt - 1, MOST_DOUBLINGS);
  let outcome: Outcome = 'retry';
  metrics.jobsRunning.inc();
  try {
    let verdict = await whileHidden(context, delivery, work(context, delivery));
    // A second message for a long build has done no wrong, and must not become a dead letter, which raises an alarm.
    if (verdict === 'busy' && !dead && attempt >= Math.max(settings.maxDeliveries, 2)) verdict = 'requeue';
    if (verdict === 'requeue') await context.queue.send(job);
    // Not acknowledged when busy: this may be the holder's own message, which must outlive the holder.
    await (verdict === 'busy' ? delivery.postpone(settings.leaseSeconds / 2) : delivery.acknowledge());
    if (verdict !== 'busy') outcome = 'done';
  } catch (err) {
    const abandoned = context.abandon?.aborted;
    log.warn({ ...job, attempt, dead, err: abandoned ? undefined : err }, 'the job will be tried again');
    await delivery.postpone(abandoned ? 0 : backOff).catch(() => undefined);
  }
  metrics.jobsRunning.dec();
  metrics.jobs.inc({ kind: job.kind, outcome });
  return outcome;
}

async function work(context: JobContext, delivery: Delivery): Promise<Verdict> {
  const { job, dead } = delivery;
  if (job.kind === 'help') return helpJob(context, job, delivery);
  if (job.kind === 'build') return hashSchema.safeParse(job.hash).success ? buildJob(context, job.hash, dead) : 'done';
  await compareVersions(context, await settlePackage(context, job.name));
  await relinkPackage(context, job.name, context.compiler.toolchain);
  return 'done';
}

async function whileHidden<T>({ settings, log }: JobContext, delivery: Delivery, task: Promise<T>): Promise<T> {
  let extending: Promise<unknown> = Promise.resolve();
  const extend = (): void => {
    extending = delivery
      .postpone(settings.leaseSeconds)
      .catch((err: unknown) => log.warn({ ...delivery.job, err }, 'could not keep the message hidden'));
  };
  const timer = setInterval(extend, (settings.leaseSeconds * 1000) / 3);
  try {
    return await task;
  } finally {
    clearInterval(timer);
    await extending;
  }
}
