import { NeError } from '#shared/errors/ne-error';
import { LIMITS } from '#shared/limits';
import type { Target } from '#shared/targets';
import type { Entry, LinkPlan } from '../link/plan/plan-link.ts';
import type { LinkModule } from '../link/plan/symbol-table.ts';
import { objectName } from '../model/symbol-names.ts';
import type { WaitFor } from '../toolchain/late-part.ts';
import { archivesFor } from '../toolchain/toolchain.ts';
import type { Place } from '../workers/compile-module.ts';
import type { CompileRequest } from './compiler.ts';
import type { Libraries } from './link-libraries.ts';
import type { Workshop } from './workshop.ts';

const LIBC_START = '__ne_libc_start';
/** Only Wasm's runtime has it. */
const TAKE_TURNS = '__ne_run_in_turns';

/** What one of a program's links needs to know. */
export interface ProgramPlan extends LinkPlan {
  entry: Entry;
  startsThreads: boolean;
  modules: LinkModule[];
  libraries: Libraries;
}

export async function linkProgram(
  { toolchain, pool, limits }: Workshop,
  { uploadHash, permissions, functionPointerCasts, libc, debug }: CompileRequest<Target>,
  { entry, wanted, evenFunctions, startsThreads, modules, libraries }: ProgramPlan,
  target: Target,
  objects: Uint8Array[],
  place: Place,
  waitFor: WaitFor,
): Promise<Uint8Array> {
  const withLibc = libc || modules.some(({ summary }) => summary.needsMaths);
  const program = await pool.run(
    {
      kind: 'link',
      target,
      objects,
      archives: await archivesFor(toolchain, target, withLibc, libraries.first, waitFor),
      wanted: [...wanted.map(objectName), ...(libc ? [LIBC_START] : []), ...(startsThreads ? [TAKE_TURNS] : [])],
      glue: { uploadHash, permissions, entry, evenFunctions, refusesThreads: libc && !startsThreads },
      functionPointerCasts,
      startsThreads,
      debug,
    },
    { ...place, lane: 'express', cost: 0 },
  );
  if (program.length <= limits.outputBytes) return program;
  throw new NeError(
    'output_too_large',
    `The ${target} program is over ${limits.outputBytes} bytes (${LIMITS.outputBytes.setting}).`,
  );
}
