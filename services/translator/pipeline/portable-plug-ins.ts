// A plug-in that was linked is code, so what is handed out holds its portable form in place of the author's file.
import { type Archive, withTree } from '#shared/format/archive/archive';
import type { ArchiveTree } from '#shared/format/archive/archive-tree';
import { hasDebugInfo } from '#shared/format/bitcode-text';
import type { PlacedArchive } from './load-packages.ts';
import { type LoadedPlugIn, plugInFiles } from './load-plug-ins.ts';
import type { Packer } from './pack.ts';
import { buildPortable } from './portable.ts';

/** New contents for files, by their labels. */
type Replacements = Map<string, Uint8Array>;

function withReplacements(archive: Archive, within: string, replacements: Replacements): Archive {
  const replace = (tree: ArchiveTree): ArchiveTree => ({
    ...tree,
    files: tree.files.map(({ path, bytes }) => ({
      path,
      bytes: replacements.get(within + tree.within + path) ?? bytes,
    })),
    nested: tree.nested.map((inner) => ({ ...inner, tree: replace(inner.tree) })),
  });
  return replacements.size === 0 ? archive : withTree(archive, replace(archive.tree));
}

export interface HandedOut {
  /** The upload, as the portable artifact takes it. */
  portable: Archive;
  /** The upload, as the bundles do. They keep a data file as it is, unless it would give away debug information. */
  bundled: Archive;
  /** The packages, and the plug-ins' own data files. */
  borrowed: PlacedArchive[];
}

/** `finalized` has the modules that were linked, by their paths. */
export async function makePlugInsPortable(
  upload: Archive,
  packages: PlacedArchive[],
  plugIns: LoadedPlugIn[],
  finalized: Map<string, Uint8Array | undefined> | undefined,
  packer: Packer,
): Promise<HandedOut> {
  const [all, forBundles]: [Replacements, Replacements] = [new Map(), new Map()];
  const own: PlacedArchive[] = [];
  // Backwards, since a library comes after the plug-in that carries it.
  for (const { archive, label, files, modules } of plugIns.toReversed()) {
    if (!archive || !finalized || !modules.some(({ path }) => finalized.has(path))) continue;
    const [within, carried] = [`${label}/`, plugInFiles(archive)];
    // Of a copy that another stands for, the name is enough.
    const labels = carried.map((file) => within + file.within + file.path);
    const inner: Replacements = new Map(labels.map((each) => [each, all.get(each) ?? new Uint8Array()]));
    const bitcode = modules.map(({ path }) => finalized.get(path));
    const bytes = await buildPortable(withReplacements(archive, within, inner), bitcode, packer);
    const isTelling = hasDebugInfo([...modules, ...carried]);
    for (const file of files) {
      all.set(file, bytes);
      if (isTelling) forBundles.set(file, bytes);
    }
    const data = archive.data.filter((file) => !carried.includes(file));
    own.unshift({ archive: { ...archive, data }, within: `${label}.files/` });
  }
  return {
    portable: withReplacements(upload, '', all),
    bundled: withReplacements(upload, '', forBundles),
    borrowed: [
      ...packages.map(({ archive, within }) => ({ within, archive: withReplacements(archive, within, forBundles) })),
      ...own,
    ],
  };
}
