import type { Target } from '#shared/targets';
import type { Placement, Pool } from './pool.ts';
import type { PrepareTask, Result } from './tasks.ts';

export type Place = Omit<Placement, 'cost'>;

/** More than any code generation costs: a module must be prepared before its code can be shared among the cores. */
const PREPARING = 2 ** 40;

export function prepareModule(pool: Pool, task: Omit<PrepareTask, 'kind'>, place: Place): Promise<Result<'prepare'>> {
  return pool.run({ kind: 'prepare', ...task }, { ...place, cost: PREPARING + task.bytes.length });
}

/** Wasm goes first, because its link is the long one and can then run beside the other targets' code generation. */
const HEAD_START: Partial<Record<Target, number>> = { wasm: 2 ** 30 };

export function generateCode(
  pool: Pool,
  prepared: Result<'prepare'>,
  target: Target,
  place: Place,
): Promise<Uint8Array[]> {
  const { lowered, parts, tailCalls } = prepared;
  return Promise.all(
    parts.map((size, part) =>
      pool.run(
        { kind: 'compile', lowered, part, tailCalls, target },
        { ...place, cost: size + (HEAD_START[target] ?? 0) },
      ),
    ),
  );
}
