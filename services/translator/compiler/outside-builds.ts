// Work that belongs to no build of this translator's. It runs in the bulk lane, under a build's time limit.
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { mapFewAtOnce } from '#shared/few-at-once';
import type { Summary } from '../model/summary.ts';
import { type Place, prepareTask } from '../workers/compile-module.ts';
import type { CachedTask, Result } from '../workers/tasks.ts';
import { newJob } from './compile-program.ts';
import type { SourceModule } from './compiler.ts';
import { unpackWork } from './work.ts';
import type { Workshop } from './workshop.ts';

const AT_ONCE = 4;

export type Obtain = <T extends CachedTask>(owner: string, task: T, isMissing?: boolean) => Promise<Result<T['kind']>>;

/** `use` gets a function that gives a task's result, and leaves it in the cache. It need not look there for one that `isMissing`. */
export async function asJob<R>(
  { pool, store, limits }: Workshop,
  signal: AbortSignal | undefined,
  use: (obtain: Obtain) => Promise<R>,
  lane: Place['lane'] = 'bulk',
): Promise<R> {
  const late = new AbortController();
  const timeOut = (): void => late.abort(new NeError('build_timeout', 'Translating a module took too long.'));
  const deadline = setTimeout(timeOut, limits.buildSeconds * 1000).unref();
  const kill = AbortSignal.any(signal ? [signal, late.signal] : [late.signal]);
  const job = newJob();
  const result = await use(async <T extends CachedTask>(owner: string, task: T, isMissing = false) => {
    const key = store.keyOf(owner, task);
    const cached = !isMissing && (await store.get<Result<T['kind']>>(key));
    if (cached) return cached;
    const made = await pool.run(task, { owner, job, lane, cost: task.bytes.length, cancel: kill, kill });
    await store.put(key, made);
    return made;
  });
  // After a failure it stays set, for any task that is still running.
  clearTimeout(deadline);
  return result;
}

/** Most modules are in the cache, and for the rest no code is generated. */
export function summariseModules(
  workshop: Workshop,
  modules: SourceModule[],
  signal?: AbortSignal,
): Promise<(Summary | undefined)[]> {
  return asJob(workshop, signal, (obtain) =>
    mapFewAtOnce(modules, AT_ONCE, async ({ bytes, owner }) => {
      const prepared = await obtain(owner, prepareTask(bytes)).catch((error: unknown) => {
        if (!(error instanceof NeError) || CODES[error.code].transient) throw error;
      });
      return prepared?.summary;
    }),
  );
}

/** The key is worked out here from the task, so a result can only ever be stored as what it is. */
export async function performWork(workshop: Workshop, packed: Uint8Array, signal?: AbortSignal): Promise<boolean> {
  const work = unpackWork(workshop, packed);
  if (work) await asJob(workshop, signal, (obtain) => obtain(work.owner, work.task, true));
  return work !== undefined;
}
