// The compiler's helper routines, such as 128-bit division: installed with the service, or fetched on first need.
import { globSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { ALL_TARGETS, byTarget, type Target } from '#shared/targets';
import type { DebianSource } from '../model/debian-source.ts';
import type { Llvm } from '../model/find-llvm.ts';
import { cacheDir } from '../model/locations.ts';
import { TARGET_TABLE } from '../model/target-table.ts';
import { archiveIn } from './build-archives.ts';
import { buildOnce } from './build-once.ts';
import { fetchDebianSource, unpackDeb } from './debian-source.ts';
import { LatePart } from './late-part.ts';

/** For each target, the path of an installed archive, or of one that is fetched. */
export type Builtins = Record<Target, string | LatePart<string>>;

function fetched(target: Target, deb: DebianSource, path: string): LatePart<string> {
  const unpack = async (folder: string): Promise<void> => {
    const scratch = join(folder, 'scratch');
    await mkdir(scratch);
    await unpackDeb(await fetchDebianSource(deb, join(cacheDir(), 'downloads')), scratch, dirname(path));
    await copyFile(join(scratch, path), archiveIn(folder, target));
    await rm(scratch, { recursive: true });
  };
  return new LatePart(async () => archiveIn(await buildOnce('builtins', deb.sha256.slice(0, 16), unpack), target));
}

export function findBuiltins(llvm: Llvm): Builtins {
  return byTarget((target) => {
    const { builtins, builtinsPackage } = TARGET_TABLE[target];
    if (typeof builtinsPackage !== 'string') return fetched(target, builtinsPackage, builtins[0] as string);
    const patterns = builtins.map((pattern) => pattern.replace('LLVM', llvm.dir));
    const [found] = patterns.flatMap((pattern) => globSync(pattern).sort());
    if (found) return found;
    throw new NeError('toolchain_unavailable', `The compiler's helper routines for ${target} were not found.`, {
      hint: `Install Debian's ${builtinsPackage}, or put the archive at ${patterns.join(' or ')}.`,
    });
  }, ALL_TARGETS);
}

export const installedPaths = (builtins: Builtins): string[] => [
  ...new Set(Object.values(builtins).filter((path) => typeof path === 'string')),
];
