// `install` leaves lua/lua_5.4.4.ne beside the package's headers, and `zip -r app.ne .` packs them. Linked as a nested
// archive, that copy would clash with the package itself, or hold the app to one version. So it is left out.
import { type Archive, withTree } from '#shared/format/archive/archive';
import type { ArchiveTree } from '#shared/format/archive/archive-tree';
import { roleOf } from '#shared/format/entry-path';
import type { Dependency } from '#shared/format/manifest/manifest';
import type { ReleaseName } from '#shared/format/release-name';
import { type Resolution, type ResolveRequest, resolveGraph } from '#shared/packages/resolve';

const INSTALLED = /^((?:.*\/)?([^/]+)\/)\2_(\d+)\.\d+\.\d+\.ne$/;

type IsPackage = (name: string, major: string) => boolean;

function prune(tree: ArchiveTree, isPackage: IsPackage): ArchiveTree {
  const headers = new Set<string>();
  const nested = tree.nested.flatMap((inner) => {
    const [, folder, name = '', major = ''] = INSTALLED.exec(inner.path) ?? [];
    if (!folder || !isPackage(name, major)) return [{ ...inner, tree: prune(inner.tree, isPackage) }];
    for (const { path } of inner.tree.files) if (roleOf(path) === 'header') headers.add(folder + path);
    return [];
  });
  return { ...tree, nested, files: tree.files.filter(({ path }) => !headers.has(path)) };
}

function without(archive: Archive, isPackage: IsPackage): Archive {
  return archive.tree.nested.length === 0 ? archive : withTree(archive, prune(archive.tree, isPackage));
}

/** A copy of anything but these releases stays, since its author may mean to link it. */
export function withoutCopiesOf(releases: ReleaseName[], archive: Archive): Archive {
  return without(archive, (name, major) =>
    releases.some((release) => release.name === name && release.version.startsWith(`${major}.`)),
  );
}

/** The copies have no say in the choice of versions, unless they turn out to stay. */
export async function resolveUpload(
  packed: Archive,
  request: Omit<ResolveRequest, 'requirements'>,
  more: Dependency[] = [],
): Promise<{ upload: Archive; resolution: Resolution }> {
  const requirements = without(packed, () => true).dependencies;
  const resolution = await resolveGraph({ ...request, requirements: [...requirements, ...more] });
  const upload = withoutCopiesOf(resolution.releases, packed);
  if (upload.dependencies.length === requirements.length) return { upload, resolution };
  return { upload, resolution: await resolveGraph({ ...request, requirements: [...upload.dependencies, ...more] }) };
}
