// From sources, and what else is named, to the bytes of a .ne.
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import { roleOfFile } from '#shared/format/archive/object-files';
import { ABOUT_PRAGMA } from '#shared/format/manifest/about-pragma';
import { addDependency, type NewDependency } from '#shared/format/manifest/add-dependency';
import { MANIFEST_NAME, parseManifest } from '#shared/format/manifest/manifest';
import { writeZip, type ZipFile } from '#shared/format/zip/write-zip';
import type { Limits } from '#shared/limits';
import { parseSettings } from '#shared/settings';
import { readInput } from '../files.ts';
import { hasColour } from '../terminal/text.ts';
import { callsDlopen, packBuilt, packPlugIn } from './built-files.ts';
import { buildWithCargo, isCargoProject } from './cargo.ts';
import { languageOf, type Source } from './compilation.ts';
import { compileSources } from './compile-sources.ts';
import { includedHeaders, installedIncludeFlags } from './included-headers.ts';
import { archivePath, dataFiles, findProject, type Project, projectPath, readmeOf } from './project.ts';
import { kindOfCrate } from './rustc.ts';

export interface PackOptions {
  manifest?: string;
  libc?: boolean;
  data?: string[];
  include?: string[];
  define?: string[];
  optimise?: string;
  rustcFlag?: string[];
}

export interface Packed {
  bytes: Uint8Array;
  project: Project;
  /** As they were given, but for a Cargo project, which is replaced by what it built. */
  inputs: string[];
  paths: string[];
  /** Whether it holds something that `ne-cloud env` or Cargo linked. */
  wasLinked: boolean;
  warnings: Diagnostic[];
}

const LIBC: NewDependency = { name: 'libc', major: 1 };

/** `allFlags` are for Cargo if there is a Cargo project, for rustc if all the sources are Rust, and otherwise for clang. */
export async function packProject(given: string[], allFlags: string[], options: PackOptions): Promise<Packed> {
  const { data = [], include = [], define = [], rustcFlag = [], optimise } = options;
  const { limits } = parseSettings(process.env);
  const project = findProject([...given, ...data], options.manifest);
  const flags = given.some(isCargoProject) ? [] : allFlags;
  const cargo = { optimise, cargoFlags: allFlags, rustcFlags: rustcFlag };
  const inputs = await Promise.all(given.map((path) => (isCargoProject(path) ? buildWithCargo(path, cargo) : path)));
  const { sources, packed, needs } = sortInputs(project, inputs);
  const crates = sources.filter(({ language }) => language === 'rust');
  const rustcFlags = [...rustcFlag, ...(crates.length === sources.length ? flags : [])];
  for (const source of crates) source.crate = await kindOfCrate(source.path, { folder: project.folder, rustcFlags });
  const wantsLibc = options.libc || crates.some(({ crate }) => crate !== 'no_std');
  const manifest = manifestOf(project, [...(wantsLibc ? [LIBC] : []), ...needs], limits);
  const headers = includedHeaders(project, inputs, { include, flags });
  packed.push(...headers.files, ...data.flatMap((path) => [...dataFiles(path, archivePath(project, path))]));
  if (manifest.hasAbout) packed.push(...readmeOf(project));
  if (project.manifest || manifest.libc)
    packed.push({ path: MANIFEST_NAME, bytes: new TextEncoder().encode(manifest.text) });

  const modules = await compileSources(sources, {
    folder: project.folder,
    libc: manifest.libc,
    optimise: optimise ?? '2',
    includes: include.map((path) => projectPath(project, path) || '.'),
    defines: define,
    clangFlags: [...flags, ...installedIncludeFlags(project)],
    rustcFlags,
    colour: hasColour(process.stderr),
  });
  const files = withoutRepeats([...modules, ...packed]);
  const paths = files.map(({ path }) => path).sort();
  return { bytes: writeZip(files), project, inputs, paths, wasLinked: needs.length > 0, warnings: headers.warnings };
}

/** The text is in UTF-8 with plain line feeds, however the file was saved or checked out. */
function manifestOf(
  { manifest: path }: Project,
  needs: NewDependency[],
  limits: Limits,
): { text: string; libc: boolean; hasAbout: boolean } {
  const { text, dependencies, pragmas } = parseManifest(path ? readInput(path) : '', limits, path);
  const added = needs.filter(({ name }) => !dependencies.some((declared) => declared.name === name));
  return {
    text: added.reduce(addDependency, text),
    libc: [...dependencies, ...added].some(({ name }) => name === 'libc'),
    hasAbout: pragmas.includes(ABOUT_PRAGMA),
  };
}

/** Sources are compiled. Modules, archives and headers go in as they are. */
function sortInputs(
  project: Project,
  inputs: string[],
): { sources: Source[]; packed: ZipFile[]; needs: NewDependency[] } {
  const sources: Source[] = [];
  const packed: ZipFile[] = [];
  const needs: NewDependency[] = [];
  const isOpened = callsDlopen(inputs);
  for (const input of inputs) {
    const bytes = readInput(input);
    const language = languageOf(input);
    const name = archivePath(project, input);
    const built = packPlugIn(input, name, bytes, isOpened) ?? packBuilt(input, name, bytes);
    // The extension stays, so that util.c and util.cpp do not meet.
    if (language) sources.push({ path: projectPath(project, input), language, module: `${name}.bc` });
    else if (built) {
      packed.push(...built.files);
      needs.push(LIBC, ...built.packages);
    } else if (['module', 'archive', 'header'].includes(roleOfFile({ path: name, bytes })))
      packed.push({ path: name, bytes });
    else {
      throw new NeError('invalid_usage', 'It is not C, C++, Rust, a header, a module, a library or a .ne.', {
        file: input,
        hint: 'Name a data file with --data, and a manifest with --manifest.',
      });
    }
  }
  return { sources, packed, needs };
}

/** A file may be named twice, as by itself and by its folder. Different files at one path are left to be refused. */
function withoutRepeats(files: ZipFile[]): ZipFile[] {
  return [...Map.groupBy(files, ({ path }) => path).values()].flatMap((same) =>
    same.filter((file, at) => at === 0 || Buffer.compare(file.bytes, same[0]?.bytes ?? file.bytes) !== 0),
  );
}
