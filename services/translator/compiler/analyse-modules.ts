// The first half of a build: which modules it has, and all that is wrong with them.
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError, throwIfErrors } from '#shared/errors/ne-error';
import { pickMembers } from '../link/plan/pick-members.ts';
import type { LinkModule } from '../link/plan/symbol-table.ts';
import type { ModuleBuild } from './module-build.ts';
import type { ModuleEntry } from './module-code.ts';

/** Waits for them all, so that one refusal lists every module's violations. A fault of the service is thrown. */
async function settle<T>(work: Promise<T>[], kill: AbortSignal): Promise<[(T | undefined)[], Diagnostic[]]> {
  const outcomes = await Promise.allSettled(work);
  kill.throwIfAborted();
  const failures = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  const fault = failures.find((error) => !(error instanceof NeError) || error.code === 'toolchain_unavailable');
  if (fault) throw fault;
  return [
    outcomes.map((outcome) => (outcome.status === 'fulfilled' ? outcome.value : undefined)),
    failures.flatMap((error: NeError) => error.diagnostics),
  ];
}

/** All but the members of static libraries that nothing needs. Those are never judged or translated. */
export async function selectModules(
  builds: ModuleBuild[],
  roots: string[] | undefined,
  kill: AbortSignal,
): Promise<ModuleBuild[]> {
  if (!builds.some(({ source }) => source.isMember)) return builds;
  const [candidates, problems] = await settle(
    builds.map(async (build) => ({ build, isMember: build.source.isMember, summary: await build.outline() })),
    kill,
  );
  throwIfErrors(problems);
  const readable = candidates.filter((candidate) => candidate !== undefined);
  return pickMembers(readable, roots).map(({ build }) => build);
}

/** A module that is refused still has symbols, so the same refusal gives what `checkLink` would find next. */
export async function analyseAll(
  builds: ModuleBuild[],
  { kill, asWritten }: { kill: AbortSignal; asWritten?: boolean },
  checkLink: (modules: LinkModule[]) => unknown,
): Promise<ModuleEntry[]> {
  const [entries, problems] = await settle(
    builds.map((build) => build.analyse()),
    kill,
  );
  const accepted = entries.filter((entry) => entry !== undefined);
  if (accepted.length === builds.length && !asWritten) return accepted;

  if (problems.some(({ code }) => code.startsWith('worker_'))) throwIfErrors(problems);
  const [modules] = await settle(
    builds.map(async (build, index) => ({
      path: build.source.path,
      summary: (!asWritten && entries[index]?.summary) || (await build.outline()),
    })),
    kill,
  );
  try {
    // A module that cannot be read may define anything.
    if (modules.every((module) => module !== undefined)) await checkLink(modules);
  } catch (error) {
    if (!(error instanceof NeError)) throw error;
    const told = new Set(problems.map(({ code, file }) => `${code} ${file}`));
    problems.push(...error.diagnostics.filter(({ code, file }) => !told.has(`${code} ${file}`)));
  }
  throwIfErrors(problems);
  return accepted;
}
