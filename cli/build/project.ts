// Decides what each file is called in the archive. Names start from the project's folder, not the working one, so the
// same files give the same bytes wherever they lie and wherever the command is run.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { roleOfFile } from '#shared/format/archive/object-files';
import { cleanPath, isVersionControl, roleOf } from '#shared/format/entry-path';
import { chooseReadme } from '#shared/format/readme';
import type { ZipFile } from '#shared/format/zip/write-zip';
import { readInput } from '../files.ts';

export interface Project {
  folder: string;
  manifest?: string;
}

export function findManifest(folder: string): string | undefined {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => roleOf(name) === 'manifest') : [];
  const [name] = names.sort();
  return name && join(folder, name);
}

export function holds(folder: string, path: string): boolean {
  const below = relative(folder, path);
  return below.split(sep)[0] !== '..' && !isAbsolute(below);
}

/**
 * The folder of the manifest: the one named, or the nearest at or above all the inputs, up to the working folder. With
 * none, it is the deepest folder that holds them all.
 */
export function findProject(inputs: string[], manifest: string | undefined): Project {
  if (manifest) return { folder: dirname(resolve(manifest)), manifest };
  const [first = '', ...rest] = inputs.map((path) => resolve(path));
  let common = dirname(first);
  while (common !== dirname(common) && !rest.every((path) => holds(common, path))) common = dirname(common);
  // A file from elsewhere, such as a shared source, must not hide the working folder's own manifest.
  const isWider = holds(common, process.cwd()) && findManifest('.') !== undefined;
  for (let folder = isWider ? process.cwd() : common; ; folder = dirname(folder)) {
    const found = findManifest(folder);
    if (found) return { folder, manifest: found };
    if (folder === dirname(folder) || !holds(process.cwd(), dirname(folder))) return { folder: common };
  }
}

/** The path from the project's folder, with forward slashes. */
export function projectPath({ folder }: Project, path: string): string {
  return relative(folder, resolve(path)).split(sep).join('/');
}

/** What lies outside the project goes in under its own name. */
export function archivePath(project: Project, path: string): string {
  return holds(project.folder, resolve(path)) ? projectPath(project, path) : basename(resolve(path));
}

/** The README beside the manifest, if there is one. */
export function readmeOf({ folder }: Project): ZipFile[] {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
  const readme = chooseReadme(files.map(({ name }) => ({ path: name })));
  return readme ? [{ ...readme, bytes: readInput(join(folder, readme.path)) }] : [];
}

/** A file, or all that a folder holds, less what Finder, Explorer and version control keep there. Links are followed. */
export function* dataFiles(path: string, name: string): Generator<ZipFile> {
  if (existsSync(path) && statSync(path).isDirectory()) {
    for (const child of readdirSync(path)) {
      if (!isVersionControl(child)) yield* dataFiles(join(path, child), name ? `${name}/${child}` : child);
    }
    return;
  }
  const clean = cleanPath(name);
  if (clean === undefined) return;
  const file = { path: clean, bytes: readInput(path) };
  const role = roleOfFile(file);
  if (role !== 'data' && role !== 'header') {
    throw new NeError(
      'invalid_usage',
      `It would be read as ${role === 'manifest' ? 'the manifest' : 'code'}, not data.`,
      {
        file: path,
        hint: 'Rename it, or keep it out of what --data names.',
      },
    );
  }
  yield file;
}
