// One build: look up, analyse, plan the link, and then for each target generate code and link.
import { NeError } from '#shared/errors/ne-error';
import { TARGETS, type Target } from '#shared/targets';
import { type LinkPlan, planLink } from '../link/plan/plan-link.ts';
import { selectCode, selectPieces } from '../link/plan/select-code.ts';
import type { LinkModule } from '../link/plan/symbol-table.ts';
import type { WaitFor } from '../toolchain/late-part.ts';
import type { Place } from '../workers/compile-module.ts';
import type { Code, Form } from '../workers/tasks.ts';
import { analyseAll, selectModules } from './analyse-modules.ts';
import { BuildWork } from './build-work.ts';
import type { Analysis, Compilation, CompileRequest } from './compiler.ts';
import { Deadline } from './deadline.ts';
import { chooseLibraries, type Libraries } from './link-libraries.ts';
import { linkProgram } from './link-program.ts';
import { ModuleBuild } from './module-build.ts';
import { withReadableNames } from './readable-names.ts';
import { withSources } from './source-places.ts';
import type { Workshop } from './workshop.ts';

type Request = CompileRequest<Target>;
type Plan = LinkPlan & { modules: LinkModule[]; libraries: Libraries };

/** A job with more bitcode than this to translate keeps a core busy for over a third of a second. */
const EXPRESS_BITCODE_BYTES = 64 * 1024;
const MOST_DIAGNOSTICS = 200;

let jobs = 0;
export const newJob = (): number => jobs++;

const formFor = ({ debug }: Request): Form => (debug ? { debug, whole: true } : {});
const codeFor = (target: Target, { debug, wasmSimd = true }: Request): Code => ({
  target,
  debug,
  simd: target === 'wasm' && wasmSimd,
});

class Build {
  readonly #workshop: Workshop;
  readonly #request: Request;
  readonly #targets: readonly Target[];
  readonly #cancel = new AbortController();
  readonly #kill = new AbortController();
  readonly #deadline: Deadline;
  readonly #place: Place;
  readonly #work: BuildWork;
  readonly #offered: ModuleBuild[];

  constructor(workshop: Workshop, request: Request) {
    this.#workshop = workshop;
    this.#request = request;
    this.#targets = request.targets ?? TARGETS;
    this.#deadline = new Deadline(workshop.limits.buildSeconds, this.#kill);
    const [cancel, kill] = [this.#cancel.signal, this.#kill.signal];
    this.#place = { owner: request.owner, job: newJob(), lane: 'express', cancel, kill };
    const rankOf = (code: Code): number => this.#rank((target) => target === code.target);
    this.#work = new BuildWork(workshop, this.#place, rankOf, request.onWork);
    const recipe = { form: formFor(request), codes: this.#targets.map((target) => codeFor(target, request)) };
    this.#offered = request.modules.map((source) => new ModuleBuild(source, this.#work, recipe));
  }

  async run(): Promise<Compilation<Target>> {
    const { signal, order } = this.#request;
    const stop = (): void => this.#kill.abort(signal?.reason);
    signal?.addEventListener('abort', stop);
    const unwatch = order?.watch(() => this.#workshop.pool.reorder());
    try {
      const compilation = await this.#build();
      void this.#work.idle().then(() => this.#deadline.stop());
      return compilation;
    } catch (error) {
      // The deadline stays set, for any task that is still running.
      this.#cancel.abort(error);
      void this.#save();
      throw await this.#explain(error);
    } finally {
      signal?.removeEventListener('abort', stop);
      unwatch?.();
    }
  }

  async #build(): Promise<Compilation<Target>> {
    const request = this.#request;
    request.onStage?.('compile');
    const left = await Promise.all(this.#offered.map((module) => module.lookUp()));
    if (left.reduce((sum, bytes) => sum + bytes, 0) > EXPRESS_BITCODE_BYTES) this.#place.lane = 'bulk';

    const { kill } = this.#place;
    const builds = await selectModules(this.#offered, request.roots, kill);
    const analysed = await analyseAll(builds, { kill, asWritten: request.asWritten }, (modules) => this.#plan(modules));
    const plan = await this.#plan(
      analysed.map(({ summary }, index) => ({ path: builds[index]?.source.path ?? '', summary })),
    );
    const portable = new Map(builds.map((module, index) => [module, analysed[index]?.portable]));
    const analysis: Analysis = {
      isProgram: plan.entry !== undefined,
      portable: this.#offered.map((module) => portable.get(module)),
      stubs: plan.stubs,
      usesCxxLibrary: plan.libraries.symbols.cxx !== undefined,
      warnings: [],
    };
    request.onAnalysed?.(analysis);

    await Promise.all(builds.map((module, index) => module.bind(plan.bindings[index])));
    const programs = await this.#generate(builds, plan);
    const counted = builds.filter(({ source }) => !source.isGenerated);
    const hits = counted.filter(({ hit }) => hit).length;
    return { ...analysis, programs, cache: { hits, misses: counted.length - hits } };
  }

  async #plan(modules: LinkModule[]): Promise<Plan> {
    const { libc } = this.#request;
    const libraries = await chooseLibraries(this.#workshop.toolchain, modules, libc, this.#waitFor);
    return { ...planLink(modules, libraries.symbols, libc), modules, libraries };
  }

  /** A library's code is generated too, so that the programs that use it find it in the cache. */
  async #generate(builds: ModuleBuild[], plan: Plan): Promise<Record<Target, Uint8Array> | undefined> {
    const { entry } = plan;
    const modules = builds.map(({ toLink }) => toLink);
    const selected = entry
      ? selectCode(modules, plan.libraries.symbols, [entry.name, ...plan.evenFunctions, ...(this.#request.roots ?? [])])
      : modules.map((module) => ({ selections: selectPieces(module, () => 'needed'), startsThreads: false }));
    const starters = plan.modules.filter((_, at) => selected[at]?.startsThreads);
    const hasThreads = (target: Target): boolean =>
      starters.some(({ summary }) => target !== 'wasm' || !summary.canDoWithoutThreads);
    const objects = this.#targets.map((target) => {
      const code = codeFor(target, this.#request);
      const takesTurns = target === 'wasm' && hasThreads(target);
      const codeOf = (module: ModuleBuild): Code =>
        takesTurns && module.differsInTurns ? { ...code, inTurns: true } : code;
      return Promise.all(
        builds.flatMap(
          (module, at) => selected[at]?.selections.map((each) => module.object(codeOf(module), each, at)) ?? [],
        ),
      );
    });
    this.#work.dropGuesses();
    const saved = Promise.allSettled(objects).then(() => {
      if (entry && !this.#kill.signal.aborted) this.#request.onStage?.('link');
      return this.#save();
    });
    if (!entry) return Promise.all([...objects, saved]).then(() => undefined);

    const programs = this.#targets.map((target, index) =>
      this.#handOver(target, async () => {
        const place = { ...this.#place, rank: () => this.#rank((each) => each === target) };
        const inputs = (await objects[index]) ?? [];
        return linkProgram(
          this.#workshop,
          this.#request,
          { ...plan, entry, startsThreads: hasThreads(target) },
          target,
          inputs,
          place,
          this.#waitFor,
        );
      }),
    );
    await Promise.all([Promise.allSettled(programs), saved]);
    return Object.fromEntries(await Promise.all(programs)) as Record<Target, Uint8Array>;
  }

  async #handOver(target: Target, make: () => Promise<Uint8Array>): Promise<[Target, Uint8Array]> {
    const program = await make().catch(async (error) => {
      if (!this.#kill.signal.aborted) this.#request.onTargetFailure?.(target, await this.#explain(error));
      throw error;
    });
    this.#request.onProgram?.(target, program);
    return [target, program];
  }

  /** The place in the line of the first target that matches. */
  #rank(matches: (target: Target) => boolean): number {
    const first = this.#request.order?.first ?? [];
    const place = first.findIndex((target) => this.#targets.includes(target) && matches(target));
    return place >= 0 ? place : first.length + this.#targets.findIndex(matches);
  }

  async #save(): Promise<void> {
    await Promise.all(this.#offered.map((module) => module.save()));
    await this.#work.stored();
  }

  readonly #waitFor: WaitFor = async (part) => {
    this.#deadline.stop();
    try {
      return await part.get(this.#request.onWait, this.#kill.signal);
    } finally {
      this.#deadline.start();
      this.#request.onWait?.(undefined);
    }
  };

  async #explain(error: unknown): Promise<unknown> {
    const place = { ...this.#place, cancel: this.#kill.signal, lane: 'express', cost: 0 } as const;
    const { pool } = this.#workshop;
    return withReadableNames(await withSources(shortened(error), this.#request.modules, pool, place), pool, place);
  }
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

export async function compileProgram<T extends Target>(
  workshop: Workshop,
  request: CompileRequest<T>,
): Promise<Compilation<T>> {
  request.signal?.throwIfAborted();
  return new Build(workshop, request).run();
}
