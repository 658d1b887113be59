import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NeError } from '../../shared/errors/ne-error.ts';
import { addDependency, type NewDependency } from '../../shared/format/add-dependency.ts';
import { readArchive } from '../../shared/format/archive.ts';
import { MANIFEST_NAME, parseManifest } from '../../shared/format/manifest.ts';
import { isPackageName } from '../../shared/format/release-name.ts';
import { decodeText } from '../../shared/format/text.ts';
import { countOf, quote } from '../../shared/format/wording.ts';
import { BUILT_IN_VERSION, isBuiltIn } from '../../shared/packages/built-in.ts';
import type { PackageVersion } from '../../shared/packages/package-record.ts';
import { parseSettings } from '../../shared/settings.ts';
import { findManifest } from '../build/project.ts';
import type { NeClient } from '../client/client.ts';
import { readInput, writeOutput } from '../files.ts';
import { installedPath, installedReleases } from '../local/installed-packages.ts';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { transferText, withProgress } from '../terminal/progress.ts';
import { printResult } from '../terminal/report.ts';

type Wanted = Omit<NewDependency, 'major'> & { major?: number };

interface Installed {
  name: string;
  version: string;
  /** Absent for a built-in package, whose headers `build` has. */
  folder?: string;
  headers: string[];
}

/** With no package named, it installs what the manifest has. The manifest changes only once all has gone well. */
export async function install(specs: string[], options: GlobalOptions & { manifest?: string }): Promise<void> {
  const manifestPath = options.manifest ?? findManifest('.') ?? MANIFEST_NAME;
  const project = dirname(manifestPath);
  const before = existsSync(manifestPath) || specs.length === 0 ? decodeText(readInput(manifestPath)) : '';
  const declared = parseManifest(before).dependencies;
  const client = await connect(chosenService(options));

  let text = before;
  const chosen = new Map<string, PackageVersion | undefined>();
  for (const wanted of specs.length > 0 ? specs.map(parseSpec) : declared) {
    if (isBuiltIn(wanted.name)) checkBuiltIn(wanted);
    const release = isBuiltIn(wanted.name) ? undefined : await choose(client, wanted);
    if (release || isBuiltIn(wanted.name)) chosen.set(wanted.name, release);
    const major = wanted.major ?? Number.parseInt(release?.version ?? BUILT_IN_VERSION, 10);
    if (specs.length > 0) text = addDependency(text, { ...wanted, major });
  }
  // A package's headers may include those of its own dependencies.
  for (const release of [...chosen.values()]) {
    for (const { name, version } of release ? (await client.getBuild(release.build)).dependencies : []) {
      if (isBuiltIn(name) || chosen.has(name) || installedReleases(project, name).length > 0) continue;
      chosen.set(name, await choose(client, parseSpec(`${name}@${version}`)));
    }
  }

  const installed: Installed[] = [];
  for (const [name, release] of chosen) {
    installed.push(
      release ? await unpack(client, project, name, release) : { name, version: BUILT_IN_VERSION, headers: [] },
    );
  }
  if (text !== before) writeOutput(manifestPath, text);
  printResult(options, { manifest: manifestPath, installed }, [
    ...installed.map(({ name, version, folder, headers }) =>
      folder ? `${name}@${version}: ${countOf(headers.length, 'header')} in ${folder}/` : `${name} is built in`,
    ),
    text === before ? `${manifestPath} is unchanged` : `Updated ${manifestPath}`,
  ]);
}

function parseSpec(spec: string): Wanted {
  const [, name = '', ...parts] =
    /^([^@]+)(?:@(?:latest|(\d{1,9})(?:\.(\d{1,9})(?:\.(\d{1,9}))?)?))?$/.exec(spec) ?? [];
  const [major, minor, patch] = parts.map((part) => (part === undefined ? undefined : Number(part)));
  if (isPackageName(name)) return { name, major, minor, patch };
  throw new NeError('invalid_usage', `${quote(spec)} is not a package as a manifest can name it.`, {
    hint: 'Write lua, lua@5, lua@5.4 or lua@5.4.4.',
  });
}

function checkBuiltIn({ name, major = 1 }: Wanted): void {
  if (major === 1 || (major === 0 && name !== 'libc')) return;
  throw new NeError('version_not_found', `${name} is built in, at ${BUILT_IN_VERSION}.`, {
    hint: `Ask for ${name}@1.`,
  });
}

/** The highest version that fits. Undefined only for a dependency that the manifest can do without. */
async function choose(client: NeClient, wanted: Wanted): Promise<PackageVersion | undefined> {
  const { name, major, minor, patch, require } = wanted;
  const parts = [major, minor, patch].filter((part) => part !== undefined);
  const versions = await client.getPackage(name).then(
    (found) => found.versions.filter(({ status, takenDown }) => status === 'ready' && !takenDown),
    (error: unknown) => {
      if (require === 'none' && error instanceof NeError && error.code === 'package_not_found') return [];
      throw error;
    },
  );
  const release = versions.find(
    ({ version, yanked }) =>
      (!yanked || patch !== undefined) && parts.every((part, at) => Number(version.split('.')[at]) === part),
  );
  if (release || require === 'none') return release;
  const others = versions.flatMap(({ version, yanked }) => (yanked ? [] : [version])).slice(0, 10);
  throw new NeError('version_not_found', `No usable version of ${name} matches ${parts.join('.') || 'latest'}.`, {
    hint: others.length > 0 ? `It has ${others.join(', ')}.` : 'Ask its owner to publish one.',
  });
}

/** By path. An archive's own header wins over that of a nested one. */
async function headersOf(bytes: Uint8Array): Promise<Map<string, Uint8Array>> {
  const { headers } = await readArchive(bytes, parseSettings(process.env).limits);
  return new Map(headers.toReversed().map(({ path, bytes }) => [path, bytes]));
}

/** An earlier version's `.ne` says which files were its own, so nothing else in the folder is removed. */
async function unpack(client: NeClient, project: string, name: string, release: PackageVersion): Promise<Installed> {
  const folder = join(project, name);
  const earlier = installedReleases(project, name);
  if (
    earlier.length === 0 &&
    existsSync(folder) &&
    !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)
  ) {
    throw new NeError('folder_in_use', `${folder} exists, and is not an installed package.`);
  }
  const bytes = await withProgress((show) =>
    client.downloadRelease(name, release, {
      onData: (chunk, at, size) => show(transferText(name, at + chunk.length, size)),
    }),
  );
  const headers = await headersOf(bytes);
  const path = installedPath(project, name, release.version);
  const stale = await Promise.all(earlier.map((old) => headersOf(readInput(old.path))));
  writeOutput(path, bytes);
  for (const header of stale.flatMap((old) => [...old.keys()])) rmSync(join(folder, header), { force: true });
  for (const old of earlier) if (old.path !== path) rmSync(old.path);
  for (const [header, contents] of headers) writeOutput(join(folder, header), contents);
  return { name, version: release.version, folder, headers: [...headers.keys()].sort() };
}
