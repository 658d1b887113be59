/** What the simulation takes AWS to be. None of it was measured. Prices are US list prices, in dollars. */
export const ASSUMED = {
  /** As on the stack's default Lambda. Each is taken to be as fast as a core of the machine that measured the pieces. */
  workers: 2,
  memoryGiB: 3008 / 1024,
  s3: { getMs: 25, putMs: 50, listMs: 30, deleteMs: 25, bytesPerMs: 60_000 },
  /** From the start of a send until an idle function has the message. */
  sqsMs: 50,
  /** Until a new function has loaded LLVM. */
  coldStartMs: 4000,
  /** Lambda reads a quiet queue with 5 functions, and adds up to 300 a minute. */
  scaling: { atFirst: 5, eachSecond: 5 },
  /** Reading the record and the source, claiming, and storing the programs and the record. */
  bookkeeping: { gets: 2, puts: 3 },
  price: { gibSecond: 16.67e-6, invocation: 0.2e-6, s3Get: 0.4e-6, s3PutOrList: 5e-6, sqsCall: 0.4e-6 },
} as const;
