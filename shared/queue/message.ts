import { z } from 'zod';
import { type Job, jobSchema } from './queue.ts';

/** How often a message is delivered before it counts as dead, unless the queue is set up otherwise. */
export const MAX_DELIVERIES = 5;

const messageSchema = z.object({ formatVersion: z.literal(1), job: jobSchema });

export function encodeJob(job: Job): string {
  return JSON.stringify({ formatVersion: 1, job });
}

/** Undefined for a body that this version did not write. */
export function decodeJob(body: string): Job | undefined {
  try {
    return messageSchema.parse(JSON.parse(body)).job;
  } catch {
    return undefined;
  }
}
