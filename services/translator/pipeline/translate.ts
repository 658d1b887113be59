import { hash } from 'node:crypto';
import type { Stage } from '../../../shared/builds/build-record.ts';
import { throwIfErrors } from '../../../shared/errors/ne-error.ts';
import { type Archive, readArchive } from '../../../shared/format/archive.ts';
import { requirementSchema } from '../../../shared/packages/package-source.ts';
import { resolveGraph } from '../../../shared/packages/resolve.ts';
import { grantedPermissions, missingPermissions } from '../../../shared/packages/resolve-permissions.ts';
import type { SourceModule } from '../compiler/compiler.ts';
import { type Bundles, buildBundles } from './bundles.ts';
import { type LoadedPackage, loadPackages } from './load-packages.ts';
import { Packer } from './pack.ts';
import { buildPortable } from './portable.ts';
import type { Translation, TranslationRequest } from './translation.ts';

/** Warnings go into the build record, which every download reads. */
const MOST_WARNINGS = 100;

/** From a `.ne` to everything that can be downloaded for it. Rejects with an NeError that says why not. */
export async function translate(request: TranslationRequest): Promise<Translation> {
  const { source, owner, compiler, limits, signal } = request;
  const begin = (stage: Stage): void => {
    signal?.throwIfAborted();
    request.onStage?.(stage);
  };

  begin('unpack');
  const upload = await readArchive(source, limits);

  begin('resolve');
  const resolution = await resolveGraph({ ...request, requirements: upload.dependencies });
  const packages = await loadPackages(resolution.releases, upload, request);
  const permissions = grantedPermissions(upload.manifest?.dependencies ?? []);

  // The compiler reports its own stages: compile, then link.
  signal?.throwIfAborted();
  const { programs, ...compilation } = await compiler.compile({
    uploadHash: hash('sha256', source),
    owner,
    modules: linkedModules(upload, owner, packages),
    libc: resolution.dependencies.some(({ name }) => name === 'libc'),
    filesystem: permissions.includes('ne_filesystem'),
    functionPointerCasts: [upload, ...packages.map(({ archive }) => archive)].some(castsFunctionPointers),
    signal,
    onStage: request.onStage,
  });
  // Only now is it known to be an app. A library leaves permissions to the apps that use it.
  if (programs) throwIfErrors(missingPermissions(resolution.demands, permissions));

  begin('bundle');
  const packer = new Packer(owner);
  const none: Bundles = { bundles: {}, dataFiles: {}, warnings: [] };
  const [bundles, portable] = await Promise.all([
    programs ? buildBundles(programs, upload, packages, packer) : none,
    buildPortable(upload, compilation.portable, packer),
  ]);

  return {
    ...bundles,
    kind: programs ? 'program' : 'library',
    artifacts: { ...programs, portable },
    requirements: upload.dependencies.map((dependency) => requirementSchema.parse(dependency)),
    dependencies: resolution.dependencies,
    permissions,
    stubs: compilation.stubs,
    warnings: [compilation, resolution, upload, bundles].flatMap(({ warnings }) => warnings.slice(0, MOST_WARNINGS)),
    cache: compilation.cache,
  };
}

function linkedModules(upload: Archive, owner: string, packages: LoadedPackage[]): SourceModule[] {
  return [
    ...upload.modules.map((module) => ({ ...module, owner })),
    ...packages.flatMap(({ archive, release, within }) =>
      archive.modules.map(({ path, bytes }) => ({ path: within + path, bytes, owner: release.owner })),
    ),
  ];
}

/** A library that needs the emulation needs it in whatever program it is linked into. */
function castsFunctionPointers({ pragmas }: Archive): boolean {
  return pragmas.includes('function_pointer_casts');
}
