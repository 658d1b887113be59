// A build of a program that uses the loader. Its plug-ins and their table join it as ordinary modules.
//
// A native loader finds a plug-in's faults only when it is opened, and the program runs without it. So here such a fault
// is a warning: the build is tried again without that plug-in, and `dlopen` gives the reason.
import { CODES } from '#shared/errors/codes';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import { mentionsAny } from '#shared/format/bitcode-text';
import { warning } from '#shared/format/warning';
import { quote } from '#shared/format/wording';
import type { Target } from '#shared/targets';
import { chooseModules } from '../link/plan/plug-ins/choose-modules.ts';
import { resolveScopes } from '../link/plan/plug-ins/resolve-scopes.ts';
import { writeTable } from '../link/plan/plug-ins/write-table.ts';
import type { LinkModule } from '../link/plan/symbol-table.ts';
import { LOADER_ENTRIES, withPlainNames } from '../model/isolation.ts';
import type { PlugIn } from '../model/plug-in.ts';
import { ENTRY_NAMES } from '../model/symbol-names.ts';
import { compileProgram } from './compile-program.ts';
import type { Analysis, Compilation, CompileRequest, SourceModule } from './compiler.ts';
import { asJob, type Obtain } from './outside-builds.ts';
import type { Workshop } from './workshop.ts';

type Request = CompileRequest<Target>;
type Outlined = SourceModule & LinkModule;
/** With what the tries so far have found wrong with it. */
type Offered = PlugIn<Outlined> & { faults: Diagnostic[] };

const MOST_TRIES = 4;
const TABLE = 'the table of plug-ins';

const callsLoader = ({ summary }: LinkModule): boolean =>
  summary.references.some(({ name }) => LOADER_ENTRIES.includes(name));
const hasEntry = ({ summary }: LinkModule): boolean =>
  summary.definitions.some(({ name }) => ENTRY_NAMES.includes(name));
const isRefusal = (error: unknown): error is NeError => error instanceof NeError && !CODES[error.code].transient;

/** The plug-in as the next try takes it. Only at first are undefined symbols put up with, since a long list is cut short. */
function withFaults(plugIn: Offered, faults: Diagnostic[], isFirst: boolean): Offered {
  const fatal = faults.find(({ code }) => code !== 'undefined_symbol' || !isFirst);
  if (fatal) return { ...plugIn, modules: [], problem: fatal.message, faults: [fatal] };
  if (faults.length === 0) return plugIn;
  return { ...plugIn, missing: new Set(faults.map(({ symbol = '' }) => symbol)), faults };
}

/** Nothing for the program if one of its own modules cannot be read, which the build will report. */
function outlineAll(workshop: Workshop, request: Request): Promise<[Outlined[] | undefined, Offered[]]> {
  const outline = async (obtain: Obtain): Promise<[Outlined[] | undefined, Offered[]]> => {
    const read = (modules: SourceModule[]): Promise<Outlined[] | NeError> =>
      Promise.all(
        modules.map(async (each) => ({
          ...each,
          summary: await obtain(each.owner, { kind: 'outline', bytes: each.bytes }),
        })),
      ).catch((error: unknown) => (isRefusal(error) ? error : Promise.reject(error)));
    const plugIns = (request.plugIns ?? []).map(async (plugIn): Promise<Offered> => {
      const modules = await read(plugIn.modules);
      const empty = { ...plugIn, modules: [], faults: [] };
      return modules instanceof NeError ? withFaults(empty, modules.diagnostics, false) : { ...empty, modules };
    });
    const [program, offered] = await Promise.all([read(request.modules), Promise.all(plugIns)]);
    return [program instanceof NeError ? undefined : program, offered];
  };
  return asJob(workshop, request.signal, outline, 'express');
}

function warningsOf({ label, problem, faults }: Offered): Diagnostic[] {
  const warn = (message: string, hint?: string): Diagnostic =>
    warning('unusable_plug_in', `${quote(label)} ${message}`, { file: label, hint });
  if (problem) return [warn(`cannot be opened. ${problem}`, faults[0]?.hint)];
  return faults.map(({ message, hint }) => warn(`may fail to open. ${message}`, hint));
}

/** The modules that join the request's, and what its author should be told. */
function planPlugIns(
  { toolchain: { symbols: builtIn } }: Workshop,
  { roots, libc, owner }: Request,
  modules: Outlined[],
  offered: Offered[],
): { added: SourceModule[]; warnings: Diagnostic[] } {
  const { program, plugIns, adopted } = chooseModules(modules, offered, { roots, builtIn });
  const added = adopted as Outlined[];
  const opens = program.some(callsLoader);
  // A package's plug-ins are checked and made portable too, but leave symbols to the programs that will open them.
  if (!libc || !(opens || (offered.length > 0 && !program.some(hasEntry)))) return { added, warnings: [] };
  const { libraries, isolations } = resolveScopes(program, plugIns, builtIn);
  return {
    added: [
      ...added,
      ...Array.from(isolations, ([module, isolation]) => ({ ...(module as Outlined), isolation })),
      { path: TABLE, bytes: writeTable(libraries), owner, isGenerated: true },
    ],
    warnings: offered.filter(({ problem, faults }) => opens || (problem && faults.length > 0)).flatMap(warningsOf),
  };
}

function withoutIsolation(error: NeError): NeError {
  const diagnostics = error.diagnostics.map((each) => ({
    ...each,
    message: withPlainNames(each.message),
    ...(each.symbol && { symbol: withPlainNames(each.symbol) }),
  }));
  return new NeError(error.code, withPlainNames(error.message), { hint: error.hint, diagnostics });
}

export async function compileWithPlugIns<T extends Target>(
  workshop: Workshop,
  request: CompileRequest<T>,
): Promise<Compilation<T>> {
  const { modules, plugIns = [] } = request;
  const mayOpen = plugIns.length > 0 || (request.libc && mentionsAny(modules, LOADER_ENTRIES));
  let [program, offered = []] = mayOpen ? await outlineAll(workshop, request) : [];
  if (!program) return compileProgram(workshop, request);

  const labels = new Map(plugIns.flatMap((each) => each.modules.map(({ path }) => [path, each.label])));
  for (let tries = 1; ; tries++) {
    const { added, warnings } = planPlugIns(workshop, request, program, offered);
    const asAsked = (analysis: Analysis): Partial<Analysis> => ({
      portable: analysis.portable.slice(0, modules.length),
      plugInModules: new Map(added.map(({ path }, index) => [path, analysis.portable[modules.length + index]])),
      warnings: [...analysis.warnings, ...warnings],
    });
    let isAnnounced = false;
    try {
      const compilation = await compileProgram(workshop, {
        ...request,
        modules: [...modules, ...added.map((each) => ({ ...each, isMember: false }))],
        onAnalysed(analysis) {
          isAnnounced = true;
          request.onAnalysed?.({ ...analysis, ...asAsked(analysis) });
        },
      });
      return { ...compilation, ...asAsked(compilation) };
    } catch (thrown) {
      if (!isRefusal(thrown)) throw thrown;
      const error = withoutIsolation(thrown);
      const errors = error.diagnostics.filter(({ severity, file }) => severity === 'error' && file !== TABLE);
      const blamed = Map.groupBy(errors, ({ file = '' }) => labels.get(file));
      if (blamed.size === 0 || blamed.has(undefined) || isAnnounced || tries === MOST_TRIES) throw error;
      offered = offered.map((plugIn) => withFaults(plugIn, blamed.get(plugIn.label) ?? [], tries === 1));
    }
  }
}
