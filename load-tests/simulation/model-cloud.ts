// S3, SQS and a fleet of Lambda functions, as assumptions.ts has them, with a bill.
import { fewAtOnce } from '#shared/few-at-once';
import type { Job, Queue } from '#shared/queue/queue';
import { MemoryStore } from '#shared/store/memory-store';
import type { Store } from '#shared/store/store';
import { ASSUMED } from './assumptions.ts';
import { type ModelCache, sleep } from './model-compiler.ts';
import type { Trace } from './trace.ts';

const { s3, price, scaling } = ASSUMED;
/** As the shared cache has, each way. */
const CONNECTIONS = 32;
/** Sending a message, receiving it, shortening its visibility and deleting it. */
const CALLS_FOR_A_MESSAGE = 4;

export type Handler = (job: Job) => Promise<void>;

export interface Fleet {
  /** The build's own translator is one of them. */
  translators: number;
  /** Whether the functions are running already, as they are in a service that is in steady use. */
  isWarm: boolean;
}

export class ModelCloud {
  dollars = 0;
  readonly #objects = new MemoryStore();
  readonly #results = new Set<number>();
  readonly #waiting: Job[] = [];
  readonly #idle: Handler[] = [];
  readonly #fleet: Fleet;
  readonly #startHelper: () => Handler;
  readonly #since = Date.now();
  #started = 1;
  #inFlight = 0;

  constructor(fleet: Fleet, startHelper: () => Handler) {
    this.#fleet = fleet;
    this.#startHelper = startHelper;
  }

  readonly store: Store = {
    get: async (key) => {
      const object = await this.#objects.get(key);
      await this.read(object?.size);
      return object;
    },
    head: (key) => this.read().then(() => this.#objects.head(key)),
    put: (key, bytes, condition) => this.write(bytes.length).then(() => this.#objects.put(key, bytes, condition)),
    delete: (key) => sleep(s3.deleteMs).then(() => this.#objects.delete(key)),
    list: (prefix) => this.#list(prefix),
  };

  readonly queue: Queue = {
    send: async (job) => {
      this.dollars += CALLS_FOR_A_MESSAGE * price.sqsCall;
      await sleep(ASSUMED.sqsMs);
      this.#waiting.push(job);
    },
    receive: () => Promise.reject(new Error('Lambda does the receiving.')),
    depth: async () => this.#waiting.length,
  };

  get isQuiet(): boolean {
    return this.#inFlight === 0;
  }

  read(bytes = 0): Promise<void> {
    this.dollars += price.s3Get;
    return sleep(s3.getMs + bytes / s3.bytesPerMs);
  }

  write(bytes = 0): Promise<void> {
    this.dollars += price.s3PutOrList;
    return sleep(s3.putMs + bytes / s3.bytesPerMs);
  }

  /** One translator's view of the shared cache. */
  cacheFor({ pieces }: Trace): ModelCache & { flush(): Promise<void> } {
    const [reads, writes] = [fewAtOnce(CONNECTIONS), fewAtOnce(CONNECTIONS)];
    const uploads: Promise<unknown>[] = [];
    return {
      has: (piece) =>
        reads(async () => {
          const isThere = this.#results.has(piece);
          await this.read(isThere ? pieces[piece]?.resultBytes : 0);
          return isThere;
        }),
      add: (piece) =>
        uploads.push(writes(() => this.write(pieces[piece]?.resultBytes)).then(() => this.#results.add(piece))),
      flush: async () => void (await Promise.all(uploads)),
    };
  }

  async invoke(work: () => Promise<void>): Promise<void> {
    const start = Date.now();
    this.#inFlight++;
    await work();
    this.#inFlight--;
    this.dollars += price.invocation + ((Date.now() - start) / 1000) * ASSUMED.memoryGiB * price.gibSecond;
  }

  /** Hands each waiting message to an idle function, or to a new one if Lambda allows another. */
  dispatch(): void {
    const { translators, isWarm } = this.#fleet;
    const allowed = isWarm ? translators : scaling.atFirst + (scaling.eachSecond * (Date.now() - this.#since)) / 1000;
    while (this.#waiting.length > 0 && (this.#idle.length > 0 || this.#started + 1 <= Math.min(allowed, translators))) {
      const [job, known] = [this.#waiting.shift() as Job, this.#idle.pop()];
      if (!known) this.#started++;
      const handle = known ?? this.#startHelper();
      void this.invoke(async () => {
        if (!known && !isWarm) await sleep(ASSUMED.coldStartMs);
        await handle(job);
        this.#idle.push(handle);
      });
    }
  }

  async *#list(prefix: string): ReturnType<Store['list']> {
    this.dollars += price.s3PutOrList;
    await sleep(s3.listMs);
    yield* this.#objects.list(prefix);
  }
}
