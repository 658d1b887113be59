import { hash } from 'node:crypto';
import type { Stage } from '#shared/builds/build-record';
import type { Code } from '#shared/errors/codes';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError, throwIfErrors } from '#shared/errors/ne-error';
import { type Archive, readArchive } from '#shared/format/archive/archive';
import { quote } from '#shared/format/wording';
import { requirementSchema } from '#shared/packages/package-source';
import { grantedPermissions, lackingOnWasm, missingPermissions } from '#shared/packages/resolve-permissions';
import { TARGETS, type Target } from '#shared/targets';
import type { Analysis, SourceModule } from '../compiler/compiler.ts';
import { Bundler } from './bundles.ts';
import { type Inputs, loadInputs } from './load-inputs.ts';
import type { LoadedPackage } from './load-packages.ts';
import { missingHeaders } from './missing-headers.ts';
import { Packer } from './pack.ts';
import { buildPortable } from './portable.ts';
import { makePlugInsPortable } from './portable-plug-ins.ts';
import type { Facts, Translation, TranslationRequest } from './translation.ts';

/** Warnings go into the build record, which every download reads. */
const MOST_WARNINGS = 100;
const MENDED_BY_MANIFEST: Code[] = ['main_needs_libc', 'undefined_symbol'];

/** From a `.ne` to everything that can be downloaded for it. Rejects with an NeError that says why not. */
export async function translate(request: TranslationRequest): Promise<Translation> {
  const { source, owner, compiler, limits, signal, targets = TARGETS, linked = {} } = request;
  const begin = (stage: Stage): void => {
    signal?.throwIfAborted();
    request.onStage?.(stage);
  };

  begin('unpack');
  const packed = await readArchive(source, limits);

  begin('resolve');
  const inputs = await loadInputs(packed, request);
  const { upload, resolution, packages, plugIns } = inputs;
  const permissions = grantedPermissions(upload.manifest?.dependencies ?? [], resolution.releases);

  const packer = new Packer(owner);
  let accepted: Promise<Accepted> | undefined;
  const accept = (analysis: Analysis): Promise<Accepted> => {
    // Only now is it known to be an app. A library leaves permissions to the apps that use it.
    if (analysis.isProgram) throwIfErrors([...missingPermissions(resolution, permissions), ...likelyCauses(upload)]);
    return describe(inputs, analysis, { targets, permissions, packer });
  };

  // What a library asks for, it needs of whatever program it is linked into.
  const pragmas = [{ archive: upload }, ...packages, ...plugIns].flatMap(({ archive }) => archive?.pragmas ?? []);
  // The compiler reports its own stages: compile, then link.
  signal?.throwIfAborted();
  const compiling = compiler.compile({
    uploadHash: hash('sha256', source),
    owner,
    modules: linkedModules(upload, owner, packages),
    plugIns,
    debug: request.debug,
    libc: resolution.dependencies.some(({ name }) => name === 'libc'),
    permissions,
    functionPointerCasts: pragmas.includes('function_pointer_casts'),
    wasmSimd: !pragmas.includes('no_wasm_simd'),
    signal,
    onStage: request.onStage,
    onWait: request.onWait,
    targets: targets.filter((target) => !linked[target]),
    order: request.order,
    onWork: request.onWork,
    onAnalysed(analysis): void {
      accepted = accept(analysis);
      accepted.catch(() => undefined);
    },
    onProgram(target, program): void {
      request.onProgram?.(target, async () => {
        const { facts, bundler } = (await accepted) as Required<Accepted>;
        return { facts, program, bundle: (await bundler.one(target, program)).zip };
      });
    },
  });
  const { programs, ...compilation } = await compiling.catch((error: unknown) => {
    throw withNestedHint(withLikelyCauses(error, upload), upload);
  });
  const { facts, bundler, asPortable } = await (accepted ??
    accept({ ...compilation, isProgram: programs !== undefined }));

  begin('bundle');
  const all = { ...programs, ...linked };
  const [bundles, portable, cleaned] = await Promise.all([
    bundler?.all(all) ?? { bundles: {}, dataFiles: {} },
    request.programsOnly ? undefined : buildPortable(asPortable, compilation.portable, packer),
    request.programsOnly || !packed.hasVersionControl ? undefined : buildPortable(packed, undefined, packer),
  ]);
  return {
    ...facts,
    ...bundles,
    artifacts: { ...all, ...(portable && { portable }) },
    cleaned,
    cache: compilation.cache,
  };
}

interface Accepted {
  facts: Facts;
  /** None for a library. */
  bundler?: Bundler;
  /** The upload, as the portable artifact takes it. */
  asPortable: Archive;
}

/** All that does not depend on any program's code. */
async function describe(
  { upload, resolution, packages, plugIns, forPlugIns }: Inputs,
  analysis: Analysis,
  { targets, permissions, packer }: { targets: readonly Target[]; permissions: string[]; packer: Packer },
): Promise<Accepted> {
  const { isProgram, stubs, usesCxxLibrary, plugInModules } = analysis;
  const { bundled, borrowed, portable } = await makePlugInsPortable(upload, packages, plugIns, plugInModules, packer);
  const bundler = isProgram ? new Bundler(targets, bundled, borrowed, packer) : undefined;
  const byKind = bundler ? [...lackingOnWasm(resolution), ...bundler.warnings] : missingHeaders(upload, packages);
  const sources = [analysis, resolution, upload, { warnings: byKind }];
  const facts: Facts = {
    kind: isProgram ? 'program' : 'library',
    requirements: [...upload.dependencies, ...forPlugIns].map((dependency) => requirementSchema.parse(dependency)),
    dependencies: resolution.dependencies,
    permissions,
    stubs,
    usesCxxLibrary: isProgram && usesCxxLibrary,
    warnings: sources.flatMap(({ warnings }) => warnings.slice(0, MOST_WARNINGS)),
  };
  return { facts, bundler, asPortable: portable };
}

/** Other warnings are left out of a failure, but these may be its very cause. */
function likelyCauses({ warnings }: Archive): Diagnostic[] {
  return warnings
    .filter(({ code }) => ['misnamed_manifest', 'native_object', 'unlinked_code'].includes(code))
    .slice(0, MOST_WARNINGS);
}

function withLikelyCauses(error: unknown, upload: Archive): unknown {
  const causes = likelyCauses(upload);
  if (causes.length === 0 || !(error instanceof NeError) || !MENDED_BY_MANIFEST.includes(error.code)) return error;
  // With a symbol missing, machine code was meant to be linked, and is the fault to mend first.
  const native = error.code === 'undefined_symbol' ? causes.filter(({ code }) => code === 'native_object') : [];
  if (native[0]) {
    const diagnostics = [...native.map((each): Diagnostic => ({ ...each, severity: 'error' })), ...error.diagnostics];
    return new NeError('native_object', native[0].message, { diagnostics });
  }
  // Straight after the first error, since a long list is cut short.
  const diagnostics = error.diagnostics.toSpliced(1, 0, ...causes);
  return new NeError(error.code, error.message, { hint: error.hint, diagnostics });
}

/** Zipping a whole folder takes in any `.ne` that lies there, such as an earlier build. Its source is not to blame. */
function withNestedHint(error: unknown, { tree }: Archive): unknown {
  if (!(error instanceof NeError) || error.code !== 'duplicate_symbol') return error;
  const diagnostics = error.diagnostics.map((each) => {
    const nested = tree.nested.find(({ path }) => each.message.includes(` ${path}/`));
    if (!nested || each.code !== error.code) return each;
    const hint = `Every .ne in the archive is linked. Unless ${quote(nested.path)} is meant to be, take it out with \`zip -d\`.`;
    return { ...each, hint };
  });
  return new NeError(error.code, error.message, { hint: diagnostics[0]?.hint, diagnostics });
}

function linkedModules(upload: Archive, owner: string, packages: LoadedPackage[]): SourceModule[] {
  return [
    ...upload.modules.map((module) => ({ ...module, owner })),
    ...packages.flatMap(({ archive, release, within }) =>
      archive.modules.map((module) => ({
        ...module,
        path: within + module.path,
        owner: release.owner,
        isReused: true,
      })),
    ),
  ];
}
