import type { Diagnostic } from '../../errors/diagnostic.ts';
import { ALL_TARGETS, byTarget, parseTarget, type Target } from '../../targets.ts';
import { checkDistinct, PLATFORM_FOLDER, sortByPath } from '../entry-path.ts';
import { warning } from '../warning.ts';
import { didYouMean, quote } from '../wording.ts';
import type { ArchiveFile, ArchiveTree } from './archive-tree.ts';

type Arch = Target | 'all';

export function isPlatformFile({ path }: ArchiveFile): boolean {
  return path.toLowerCase().startsWith(`${PLATFORM_FOLDER}/`);
}

/** Each target's files from one archive's `_platform_specific/`, by their path inside the architecture's folder. */
export function selectPlatformFiles(tree: ArchiveTree): {
  files: Record<Target, ArchiveFile[]>;
  warnings: Diagnostic[];
} {
  const folders = Map.groupBy(tree.files.filter(isPlatformFile), ({ path }) => path.split('/', 2)[1] ?? '');
  const mappings = Map.groupBy(tree.manifest?.platforms ?? [], ({ folder }) => folder);
  const byArch = new Map<Arch, ArchiveFile[]>();
  const warnings: Diagnostic[] = [];

  for (const [folder, files] of folders) {
    const prefix = `${PLATFORM_FOLDER}/${folder}/`;
    const arches = mappings.get(folder)?.map(({ arch }) => arch) ?? archesNamed(folder);
    const inside = files.map(({ path, bytes }) => ({ path: path.slice(prefix.length), bytes }));
    for (const arch of new Set(arches)) byArch.set(arch, (byArch.get(arch) ?? []).concat(inside));
    if (arches.length === 0) {
      const file = tree.within + prefix;
      const hint = didYouMean(folder, ALL_TARGETS);
      warnings.push(
        warning('unused_platform_folder', `${quote(file)} is for no architecture, so no bundle has it.`, {
          file,
          hint,
        }),
      );
    }
  }
  for (const folder of mappings.keys()) {
    if (folders.has(folder)) continue;
    const file = `${tree.within}${PLATFORM_FOLDER}/${folder}/`;
    const hint = 'Correct `sub_package_path` in the manifest.';
    warnings.push(
      warning('unused_platform_folder', `The manifest maps ${quote(file)}, which holds no file.`, { file, hint }),
    );
  }

  const filesFor = (target: Target): ArchiveFile[] => {
    const files = sortByPath(byArch.get(target) ?? byArch.get('all') ?? []);
    checkDistinct(files, `${tree.within}${PLATFORM_FOLDER}/${target}/`);
    return files;
  };
  return { files: byTarget(filesFor, ALL_TARGETS), warnings };
}

function archesNamed(folder: string): Arch[] {
  const arch = folder.toLowerCase() === 'all' ? 'all' : parseTarget(folder);
  return arch ? [arch] : [];
}
