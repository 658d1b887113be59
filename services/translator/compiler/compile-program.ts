// One build: look up, analyse, plan the link, generate code, link.
import { NeError } from '#shared/errors/ne-error';
import { LIMITS, type Limits } from '#shared/limits';
import { forEachTarget, type MainTarget } from '#shared/targets';
import { type LinkPlan, planLink } from '../link/plan/plan-link.ts';
import type { LinkModule } from '../link/plan/symbol-table.ts';
import { objectName } from '../model/symbol-names.ts';
import type { LatePart } from '../toolchain/late-part.ts';
import { archivesFor, type Toolchain } from '../toolchain/toolchain.ts';
import type { Place } from '../workers/compile-module.ts';
import type { Pool } from '../workers/pool.ts';
import { analyseAll, selectModules } from './analyse-modules.ts';
import type { CacheEntry } from './cache-entry.ts';
import type { Compilation, CompileRequest } from './compiler.ts';
import { Deadline } from './deadline.ts';
import { chooseLibraries, type Libraries } from './link-libraries.ts';
import { ModuleBuild } from './module-build.ts';
import type { ModuleStore } from './module-store.ts';
import { withReadableNames } from './readable-names.ts';

export interface Workshop {
  toolchain: Toolchain;
  pool: Pool;
  store: ModuleStore;
  limits: Limits;
  targets: readonly MainTarget[];
}

/** A job with more bitcode than this to translate keeps a core busy for over a third of a second. */
const EXPRESS_BITCODE_BYTES = 64 * 1024;
const MOST_DIAGNOSTICS = 200;
const LIBC_START = '__ne_libc_start';

let jobs = 0;

async function build(
  { toolchain, pool, limits, targets }: Workshop,
  request: CompileRequest,
  offered: ModuleBuild[],
  signals: Pick<Place, 'cancel' | 'kill'>,
  deadline: Deadline,
): Promise<Compilation> {
  request.onStage?.('compile');
  const work = (await Promise.all(offered.map((module) => module.lookUp()))).reduce((sum, bytes) => sum + bytes, 0);
  const place: Place = {
    ...signals,
    owner: request.owner,
    job: jobs++,
    lane: work > EXPRESS_BITCODE_BYTES ? 'bulk' : 'express',
  };

  const waitFor = async <T>(part: LatePart<T>): Promise<T> => {
    deadline.stop();
    try {
      return await part.get(request.onWait, place.kill);
    } finally {
      deadline.start();
      request.onWait?.(undefined);
    }
  };
  const plan = async (modules: LinkModule[]): Promise<LinkPlan & { libraries: Libraries }> => {
    const libraries = await chooseLibraries(toolchain, modules, request.libc, waitFor);
    return { ...planLink(modules, libraries.symbols, request.libc), libraries };
  };

  const builds = await selectModules(offered, request.roots, place);
  const analysed = await analyseAll(builds, { place, asWritten: request.asWritten }, plan);
  const modules = analysed.map(({ summary }, index) => ({ path: builds[index]?.source.path ?? '', summary }));
  const { entry, bindings, stubs, wanted, evenFunctions, libraries } = await plan(modules);
  const objects = await Promise.all(
    builds.map((module, index) => module.objects(analysed[index] as CacheEntry, bindings[index], place)),
  );

  const objectsFor = async (target: MainTarget): Promise<Uint8Array[]> =>
    (await Promise.all(objects.map((each) => each[target]))).flat();
  const link = async (target: MainTarget, main: NonNullable<typeof entry>): Promise<Uint8Array> => {
    if (!targets.includes(target)) return new Uint8Array();
    const { uploadHash, filesystem, functionPointerCasts, libc } = request;
    const program = await pool.run(
      {
        kind: 'link',
        target,
        objects: await objectsFor(target),
        archives: await archivesFor(
          toolchain,
          target,
          libc || modules.some(({ summary }) => summary.needsMaths),
          libraries.first,
          waitFor,
        ),
        wanted: [...wanted.map(objectName), ...(libc ? [LIBC_START] : [])],
        glue: { uploadHash, filesystem, entry: main, evenFunctions },
        functionPointerCasts,
      },
      { ...place, lane: 'express', cost: target === 'wasm' ? Number.MAX_SAFE_INTEGER : 0 },
    );
    if (program.length <= limits.outputBytes) return program;
    throw new NeError(
      'output_too_large',
      `The ${target} program is over ${limits.outputBytes} bytes (${LIMITS.outputBytes.setting}).`,
    );
  };
  const [programs] = await Promise.all([
    entry && forEachTarget((target) => link(target, entry)),
    forEachTarget(objectsFor).then(() => entry && request.onStage?.('link')),
    ...builds.map((module) => module.stored),
  ]);
  const hits = builds.filter(({ hit }) => hit).length;
  const portable = new Map(builds.map((module, index) => [module, analysed[index]?.portable]));
  return {
    portable: offered.map((module) => portable.get(module)),
    programs,
    stubs,
    usesCxxLibrary: libraries.symbols.cxx !== undefined,
    warnings: [],
    cache: { hits, misses: builds.length - hits },
  };
}

function shortened(error: unknown): unknown {
  if (!(error instanceof NeError) || error.diagnostics.length <= MOST_DIAGNOSTICS) return error;
  const { code, message, hint, diagnostics } = error;
  const more = {
    severity: 'warning',
    code,
    message: `${diagnostics.length - MOST_DIAGNOSTICS} more errors are not shown.`,
  } as const;
  return new NeError(code, message, { hint, diagnostics: [...diagnostics.slice(0, MOST_DIAGNOSTICS), more] });
}

export async function compileProgram(workshop: Workshop, request: CompileRequest): Promise<Compilation> {
  const [cancel, kill] = [new AbortController(), new AbortController()];
  const stop = (): void => kill.abort(request.signal?.reason);
  request.signal?.throwIfAborted();
  request.signal?.addEventListener('abort', stop);
  const deadline = new Deadline(workshop.limits.buildSeconds, kill);
  const builds = request.modules.map(
    (source) => new ModuleBuild(source, workshop.pool, workshop.store, workshop.targets),
  );
  try {
    const compilation = await build(workshop, request, builds, { cancel: cancel.signal, kill: kill.signal }, deadline);
    deadline.stop();
    return compilation;
  } catch (error) {
    // The deadline stays set, for any task that is still running.
    cancel.abort(error);
    const place = { owner: request.owner, job: jobs++, cancel: kill.signal, kill: kill.signal };
    throw await withReadableNames(shortened(error), workshop.pool, { ...place, lane: 'express', cost: 0 });
  } finally {
    request.signal?.removeEventListener('abort', stop);
  }
}
