import { z } from 'zod';

/** A message only points at work: the store says what is left to do, so a repeat is harmless. */
export const jobSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('build'), owner: z.string(), hash: z.string() }),
  /** Relinks the published apps that depend on a package. */
  z.object({ kind: z.literal('relink'), owner: z.string(), name: z.string() }),
  /** Invites a translator with this toolchain to compile some of a large build's pieces, which are on the board. */
  z.object({ kind: z.literal('help'), owner: z.string(), hash: z.string(), toolchain: z.string(), board: z.uuid() }),
]);
export type Job = z.infer<typeof jobSchema>;
export type HelpJob = Extract<Job, { kind: 'help' }>;

export interface Delivery {
  job: Job;
  /** 1 on the first delivery. */
  attempt: number;
  /** It was delivered too often without being acknowledged, and comes from the dead-letter queue. */
  dead: boolean;
  acknowledge(): Promise<void>;
  /** Hides the message for this long from now: to keep working on it, or to have it tried again then. */
  postpone(seconds: number): Promise<void>;
}

export interface ReceiveOptions {
  max: number;
  /** How long to wait for a first message. */
  waitSeconds: number;
  visibilitySeconds: number;
  /** Ends the wait early, with no deliveries. */
  signal?: AbortSignal;
}

/** Durable, at least once, and fair between owners. A queue that cannot answer throws `queue_unavailable`. */
export interface Queue {
  send(job: Job): Promise<void>;
  receive(options: ReceiveOptions): Promise<Delivery[]>;
  /** Roughly how many messages are waiting or being worked on. */
  depth(): Promise<number>;
}
