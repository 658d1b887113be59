import type { Target } from '#shared/targets';
import type { Bindings } from '../model/summary.ts';
import type { Placement, Pool } from './pool.ts';
import type { Form, PrepareTask, Result } from './tasks.ts';

export type Place = Omit<Placement, 'cost'>;

/** For an upload's module. */
export function prepareTask(bytes: Uint8Array, form: Form = {}, bindings?: Bindings): PrepareTask {
  return { kind: 'prepare', ...form, bindings, trusted: false, bytes };
}

/** For a member of one of the toolchain's archives, which a linker must take whole or not at all. */
export function prepareModule(pool: Pool, task: Omit<PrepareTask, 'kind'>, place: Place): Promise<Result<'prepare'>> {
  return pool.run({ kind: 'prepare', ...task, whole: true }, { ...place, cost: task.bytes.length });
}

export function generateCode(
  pool: Pool,
  { lowered: { pieces, tailCalls } }: Result<'prepare'>,
  target: Target,
  place: Place,
): Promise<Uint8Array[]> {
  return Promise.all(
    pieces.map(({ bytes }) =>
      pool.run({ kind: 'compile', bytes, tailCalls, target }, { ...place, cost: bytes.length }),
    ),
  );
}
