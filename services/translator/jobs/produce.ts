// What each kind of turn translates and stores, and what it adds to the record.
import type { StoredBuild, StoredState } from '#shared/builds/stored-build';
import { hasServed, withQueued } from '#shared/builds/target-states';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { FURTHER_TARGETS, type FurtherTarget, type Target } from '#shared/targets';
import type { EarlyProgram, Facts, Translation, TranslationRequest } from '../pipeline/translation.ts';
import { checkInterfaces } from './check-interfaces.ts';
import type { JobContext } from './job-context.ts';
import type { Change, Lease } from './lease.ts';
import { type Keep, keepIn, keepOutputs, keepVariants, readPrograms, withFiles, withVariants } from './outputs.ts';
import { EarlyPrograms } from './serve-early.ts';
import { translateBuild } from './translate-build.ts';

export interface Product {
  outcome: Partial<StoredState>;
  join?: Change;
}

/** How a translation is steered and followed. */
export type Watch = Required<Pick<TranslationRequest, 'signal' | 'order'>> &
  Pick<TranslationRequest, 'onStage' | 'onWait' | 'onWork'>;

/** Up to this much code, compressing beside the other writes is quicker than a second write of the record would be. */
const COMPRESS_AT_ONCE_BYTES = 96 * 1024;

/** Builds those of the main targets that no earlier attempt has served. */
export async function produceMain(context: JobContext, lease: Lease, watch: Watch): Promise<Product> {
  const { signal, order } = watch;
  const { build } = lease;
  const { toolchain } = context.compiler;
  const keep = keepIn(context.store);
  const linked = await readPrograms(context.store, build.artifacts);
  const early = new EarlyPrograms(context, lease, Object.keys(linked).length);
  let clashes: Promise<Diagnostic[]> | undefined;
  /** Nothing may be served until this has passed. */
  const checked = async (facts: Facts): Promise<Partial<StoredBuild>> => {
    clashes ??= checkInterfaces(context, build, facts, signal);
    return { ...recorded(facts), diagnostics: [...(await clashes), ...facts.warnings] };
  };
  const prepare = async (target: Target, { facts, program, bundle }: EarlyProgram): Promise<Change> => {
    const fields = await checked(facts);
    const files = await keepOutputs(keep, {
      artifacts: { [target]: program },
      bundles: { [target]: bundle },
      dataFiles: {},
    });
    return (current) => ({
      ...withFiles(current, files),
      ...fields,
      targets: { [target]: { status: 'ready', toolchain }, ...current.targets },
    });
  };

  lease.onFirst((target) => {
    order.putFirst(target);
    early.awaited(target);
  });
  const translation = await translateBuild(context, build, {
    ...watch,
    linked,
    onProgram: (target, complete) => early.linked(target, async () => prepare(target, await complete())),
  }).catch(async (error: unknown) => {
    await (signal.aborted ? early.close() : early.serveAll());
    throw error;
  });
  early.close();

  const fields = await checked(translation);
  // A program that is served but damaged has been compiled again, perhaps to other bytes, which are not what to compress.
  const withOutputs = await store(lease, keep, translation, hasServed(build));
  const { allInOneSize, cache, kind } = translation;
  const eager = FURTHER_TARGETS.filter(
    (target) => kind === 'program' && context.settings.furtherTargets[target] === 'always',
  );
  const join: Change = (current) => {
    const others = Object.entries(current.targets ?? {}).filter(([, state]) => state.toolchain !== toolchain);
    const targets = others.length > 0 ? Object.fromEntries(others) : undefined;
    return eager.reduce(withQueued, { ...withOutputs(current), ...fields, allInOneSize, cache, targets });
  };
  return { outcome: { status: 'ready' }, join };
}

export async function produceFurther(
  context: JobContext,
  lease: Lease,
  target: FurtherTarget,
  watch: Watch,
): Promise<Product> {
  const { build } = lease;
  const translation = await translateBuild(context, build, { ...watch, targets: [target], programsOnly: true });
  const isNew = ({ message }: Diagnostic): boolean => !build.diagnostics.some((known) => known.message === message);
  return {
    outcome: { status: 'ready', diagnostics: translation.warnings.filter(isNew) },
    join: await store(lease, keepIn(context.store), translation),
  };
}

function recorded({
  kind,
  requirements,
  dependencies,
  permissions,
  stubs,
  usesCxxLibrary,
}: Facts): Partial<StoredBuild> {
  return { kind, requirements, dependencies, permissions, stubs, usesCxxLibrary: usesCxxLibrary || undefined };
}

async function store(lease: Lease, keep: Keep, translation: Translation, compressLater = false): Promise<Change> {
  lease.enter('store');
  const { portable: _, ...programs } = translation.artifacts;
  const bytes = Object.values(programs).reduce((sum, { length }) => sum + length, 0);
  const compressing = compressLater || bytes > COMPRESS_AT_ONCE_BYTES;
  const [outputs, variants] = await Promise.all([
    keepOutputs(keep, translation),
    compressing ? {} : keepVariants(keep, programs),
  ]);
  return (current) => ({ ...withVariants(withFiles(current, outputs), variants), ...(compressing && { compressing }) });
}
