// What `ne-cloud install` fetched, as a build system looks for it: headers, `-l` names and pkg-config files.
import { dirname, join, posix } from 'node:path';
import { readArchive } from '#shared/format/archive/archive';
import { writePackageUse } from '#shared/format/linked-file';
import { parseSettings } from '#shared/settings';
import { installedIncludeFlags } from '../build/included-headers.ts';
import { readInput } from '../files.ts';
import type { ReleaseFile } from '../local/installed-packages.ts';

export interface PackageFiles {
  /** By their paths in the kit. */
  files: Record<string, string>;
  includeFolders: string[];
}

/** Its own folder, any that is named `include`, and those of its outermost headers. */
function includeFoldersOf(folder: string, headers: string[]): string[] {
  const depthOf = (path: string): number => path.split('/').length;
  const outermost = headers.filter((path) => headers.every((other) => depthOf(other) >= depthOf(path)));
  const named = headers.flatMap((path) => /^(.*\/)?include(?=\/)/.exec(path)?.[0] ?? []);
  return [...new Set(['.', ...named, ...outermost.map(posix.dirname)])].map((path) => join(folder, path));
}

export async function describePackages(project: string, releases: ReleaseFile[]): Promise<PackageFiles> {
  const files: PackageFiles['files'] = {};
  const includeFolders: string[] = [];
  for (const { name, version, path } of releases) {
    const { modules, headers } = await readArchive(readInput(path), parseSettings(process.env).limits);
    const folders = includeFoldersOf(
      dirname(path),
      headers.map((header) => header.path),
    );
    includeFolders.push(...folders);
    const own = name.replace(/^lib(?=.)/, '');
    // The package zlib answers to -lz, since it was packed from libz.a or libz.so.
    const packed = modules.flatMap((module) => /(?:^|\/|\d-)lib([\w.+-]+?)\.(?:a\(|so\b)/.exec(module.path)?.[1] ?? []);
    const flags = folders.map((folder) => `-I${folder.replace(/[^\w/.+-]/gu, '\\$&')}`).join(' ');
    const description = `Name: ${name}\nDescription: An installed package\nVersion: ${version}\nCflags: ${flags}\nLibs: -l${own}\n`;
    for (const library of new Set([name, own, ...packed])) {
      files[`lib/lib${library}.a`] = writePackageUse({ name, major: Number.parseInt(version, 10), project });
      for (const alias of [library, `lib${library}`]) files[`lib/pkgconfig/${alias}.pc`] = description;
    }
  }
  const between = installedIncludeFlags({ folder: project }).filter((flag) => flag !== '-idirafter');
  return { files, includeFolders: [project, ...includeFolders, ...between.map((path) => join(project, path))] };
}
