// All that a build is made of: the upload, the packages that it resolves to, and the plug-ins that any of them holds.
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import type { Archive } from '#shared/format/archive/archive';
import { mentionsAny } from '#shared/format/bitcode-text';
import type { Dependency } from '#shared/format/manifest/manifest';
import { warning } from '#shared/format/warning';
import { requirementSchema } from '#shared/packages/package-source';
import type { Resolution } from '#shared/packages/resolve';
import { LOADER_ENTRIES } from '../model/isolation.ts';
import { resolveUpload } from './installed-copies.ts';
import { type LoadedPackage, loadPackages } from './load-packages.ts';
import { type LoadedPlugIn, loadPlugIns } from './load-plug-ins.ts';
import type { TranslationRequest } from './translation.ts';

export interface Inputs {
  upload: Archive;
  resolution: Resolution;
  packages: LoadedPackage[];
  plugIns: LoadedPlugIn[];
  /** What the plug-ins' manifests add to the upload's. */
  forPlugIns: Dependency[];
}

type Request = Omit<TranslationRequest, 'compiler'>;

async function loadWith(packed: Archive, forPlugIns: Dependency[], request: Request): Promise<Inputs> {
  const { upload, resolution } = await resolveUpload(packed, request, forPlugIns);
  const packages = await loadPackages(resolution.releases, upload.unpackedBytes, request);
  const holders = packages.map(({ archive, within, release }) => ({ archive, within, owner: release.owner }));
  const plugIns = await loadPlugIns(
    [{ archive: upload, within: '', owner: request.owner }, ...holders],
    request.limits,
  );
  return { upload, resolution, packages, plugIns, forPlugIns };
}

const keyOf = (dependency: Dependency): string => JSON.stringify(requirementSchema.parse(dependency));

/** To an app that never calls `dlopen` a plug-in is data, and what it depends on is of no concern. */
function stillWanted({ upload, packages, plugIns, forPlugIns }: Inputs, request: Request): Dependency[] {
  const asked = new Set([...upload.dependencies, ...forPlugIns].map(keyOf));
  const wanted = plugIns
    .flatMap(({ archive }) => archive?.dependencies ?? [])
    .filter((each) => !asked.has(keyOf(each)));
  if (wanted.length === 0 || request.self || upload.modules.length === 0) return wanted;
  const modules = [upload, ...packages.map(({ archive }) => archive)].flatMap((archive) => archive.modules);
  return mentionsAny(modules, LOADER_ENTRIES) ? wanted : [];
}

export async function loadInputs(packed: Archive, request: Request): Promise<Inputs> {
  let inputs = await loadWith(packed, [], request);
  for (let wanted = stillWanted(inputs, request); wanted.length > 0; wanted = stillWanted(inputs, request)) {
    try {
      inputs = await loadWith(packed, [...inputs.forPlugIns, ...wanted], request);
    } catch (error) {
      if (!(error instanceof NeError) || CODES[error.code].transient) throw error;
      const message = `The packages that the plug-ins ask for are left out. ${error.message}`;
      inputs.resolution.warnings.push(warning('unusable_plug_in', message, { hint: error.hint }));
      break;
    }
  }
  return inputs;
}
