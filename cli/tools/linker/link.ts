// One link. A program is translated there and then, for this machine alone, so the link fails exactly where the
// service's would, and what a probe runs is what users will run.
import { basename } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { readArchive } from '#shared/format/archive/archive';
import { type PackageUse, writeLinked } from '#shared/format/linked-file';
import type { Limits } from '#shared/limits';
import { PERMISSIONS } from '#shared/packages/permissions';
import { resolveGraph } from '#shared/packages/resolve';
import type { MainTarget } from '#shared/targets';
import type { Compilation, Compiler } from '#translator/compiler/compiler';
import type { PlacedArchive } from '#translator/pipeline/load-packages';
import { loadPlugIns } from '#translator/pipeline/load-plug-ins';
import { LOCAL_OWNER, localPackages } from '../../local/local-packages.ts';
import type { LinkArguments } from './link-arguments.ts';
import { mergeModules } from './merge-modules.ts';
import { type Inputs, readInputs } from './read-inputs.ts';

export interface Translator {
  compiler(): Promise<Compiler>;
  target: MainTarget;
  limits: Limits;
}

/** In place of an upload's hash, so that every probe does not get a private folder of its own. */
const LOCAL_PROGRAM = '0'.repeat(64);

async function loadPackages(uses: PackageUse[], limits: Limits): Promise<(PlacedArchive & { owner: string })[]> {
  const packages = localPackages([], [...new Set(uses.map(({ project }) => project))], limits);
  const requirements = uses.map(({ name, major }) => ({ name, major, require: 'supported' as const }));
  const { releases } = await resolveGraph({ requirements, packages, limits });
  return Promise.all(
    releases.map(async (release) => ({
      archive: await readArchive(await packages.download(release), limits),
      within: `${release.name}@${release.version}/`,
      owner: LOCAL_OWNER,
    })),
  );
}

async function translate(inputs: Inputs, roots: string[], translator: Translator): Promise<Compilation> {
  const own = inputs.modules.map(({ path, bytes, isMember }) => ({ path, bytes, isMember, owner: LOCAL_OWNER }));
  const packages = await loadPackages(inputs.packages, translator.limits);
  const borrowed = packages.flatMap(({ archive, within, owner }) =>
    archive.modules.map((module) => ({ ...module, path: within + module.path, owner })),
  );
  return (await translator.compiler()).compile({
    ...{ uploadHash: LOCAL_PROGRAM, owner: LOCAL_OWNER, libc: true, functionPointerCasts: false },
    permissions: [...PERMISSIONS.keys()],
    // A build system links the same objects into one program after another.
    modules: [...own, ...borrowed].map((each) => ({ ...each, isReused: true })),
    plugIns: await loadPlugIns(packages, translator.limits),
    roots,
    targets: [translator.target],
    asWritten: true,
  });
}

async function linkProgram(link: LinkArguments, inputs: Inputs, translator: Translator): Promise<Uint8Array> {
  const { programs, portable } = await translate(inputs, link.roots, translator);
  if (!programs) throw new NeError('undefined_symbol', 'Nothing defines `main`.', { symbol: 'main' });
  const modules = inputs.modules.filter((_, index) => portable[index]);
  return writeLinked({ modules, packages: inputs.packages }, programs[translator.target]);
}

async function linkLibrary(link: LinkArguments, inputs: Inputs, translator: Translator): Promise<Uint8Array> {
  const needed = inputs.modules.filter(({ isShared }) => isShared);
  const merged = await mergeModules(
    inputs.modules.filter(({ isShared }) => !isShared),
    ['-shared', ...link.exportFlags, ...link.roots.map((name) => `--undefined=${name}`)],
  );
  const bytes = (await import('./finish-library.ts')).finishLibrary(merged, needed.length, link.symbolic);
  const name = link.soname ?? basename(link.output);
  const library = { modules: [{ name, path: name, bytes, isMember: false }, ...needed], packages: inputs.packages };
  if (link.complete) await translate(library, [], translator);
  return writeLinked(library);
}

/** The bytes of the output. */
export async function linkFiles(link: LinkArguments, translator: Translator): Promise<Uint8Array> {
  const inputs = readInputs(link.inputs);
  if (link.kind === 'relocatable') return mergeModules(inputs.modules, ['-r']);
  return (link.kind === 'shared' ? linkLibrary : linkProgram)(link, inputs, translator);
}
