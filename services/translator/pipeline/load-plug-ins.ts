// Finds the plug-ins among the data files of an upload and its packages, and the libraries that those need.
import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import type { Archive, DataFile } from '#shared/format/archive/archive';
import { readPlugIn, sonameOf } from '#shared/format/archive/plug-in-file';
import { isPlugInName } from '#shared/format/entry-path';
import { overLimit } from '#shared/format/over-limit';
import type { Limits } from '#shared/limits';
import type { SourceModule } from '../compiler/compiler.ts';
import type { PlugIn } from '../model/plug-in.ts';
import type { PlacedArchive } from './load-packages.ts';

interface Holder extends PlacedArchive {
  owner: string;
}

export interface LoadedPlugIn extends PlugIn<SourceModule> {
  /** Absent if it cannot be read. */
  archive?: Archive;
  /** The labels of all the files that hold it. */
  files: string[];
}

/** Any more are only data. Planning their symbols takes the square of their number. */
const MOST_PLUG_INS = 1000;

export const plugInFiles = ({ data }: Archive): DataFile[] => data.filter(({ path }) => isPlugInName(path));

/** Zipping makes copies of the links libz.so and libz.so.1, which were one library. */
const identityOf = ({ path, bytes }: DataFile): string => `${path.replace(/(\.\d+)+$/, '')} ${hash('sha256', bytes)}`;

export async function loadPlugIns(holders: Holder[], limits: Limits): Promise<LoadedPlugIn[]> {
  const loaded: LoadedPlugIn[] = [];
  const carriers: (Holder & { plugIn: LoadedPlugIn; depth: number })[] = [];
  let unpacked = holders.reduce((sum, { archive }) => sum + archive.unpackedBytes, 0);
  let entries = 0;

  const load = async (file: DataFile, { within, owner }: Holder, depth: number): Promise<LoadedPlugIn | undefined> => {
    if (loaded.length === MOST_PLUG_INS) return undefined;
    const label = within + file.within + file.path;
    const soname = posix.basename(file.path);
    const plugIn: LoadedPlugIn = { label, soname, paths: [], files: [label], modules: [], needs: [] };
    try {
      if (depth > limits.nesting) throw overLimit('nesting', limits, `It is nested ${depth} deep`);
      if (entries > limits.entries) throw overLimit('entries', limits, 'The plug-ins hold too many files');
      const archive = await readPlugIn(file.bytes, limits, unpacked);
      if (!archive?.modules[0]) return undefined;
      unpacked += archive.unpackedBytes;
      entries += archive.modules.length + archive.data.length;
      plugIn.archive = archive;
      plugIn.soname = sonameOf(archive.modules[0].path) ?? soname;
      plugIn.modules = archive.modules.map((module) => ({ ...module, path: `${label}/${module.path}`, owner }));
      carriers.push({ archive, within: `${label}/`, owner, plugIn, depth });
    } catch (error) {
      if (!(error instanceof NeError)) throw error;
      plugIn.problem = error.message;
    }
    loaded.push(plugIn);
    return plugIn;
  };

  const known = new Map<string, LoadedPlugIn | undefined>();
  for (const holder of holders) {
    for (const file of plugInFiles(holder.archive)) {
      const [identity, label] = [identityOf(file), holder.within + file.within + file.path];
      if (known.has(identity)) known.get(identity)?.files.push(label);
      else known.set(identity, await load(file, holder, 1));
      // The second is its place in a bundle, if the first is taken.
      known.get(identity)?.paths.push(...new Set([file.path, label]));
    }
  }

  // A library that several need is opened once, and a file of its own comes before the copies that they carry.
  for (const carrier of carriers) {
    for (const file of plugInFiles(carrier.archive)) {
      const name = posix.basename(file.path);
      const need =
        loaded.find(({ archive, paths }) => archive && paths.some((path) => posix.basename(path) === name)) ??
        loaded.find(({ archive, soname }) => archive && soname === name) ??
        (await load(file, carrier, carrier.depth + 1));
      if (!need) continue;
      if (!need.paths.includes(name)) need.paths.push(name);
      carrier.plugIn.needs.push(need.label);
    }
  }
  return loaded;
}
