import type { Backend } from '../builds/backend.ts';
import { readSource } from '../builds/read-source.ts';
import { loadSettledPackage } from './adopt-build.ts';
import type { PackageSource } from './package-source.ts';
import { listPackages, type StoredPackage, type StoredVersion } from './package-store.ts';

const MOST_SUGGESTIONS = 1000;

/** The published packages as the store has them. Each is read once, so make a new source for each piece of work. */
export function storedPackageSource(backend: Backend): PackageSource {
  const loaded = new Map<string, Promise<StoredPackage | undefined>>();
  const load = (name: string): Promise<StoredPackage | undefined> => {
    const found = loaded.get(name) ?? loadSettledPackage(backend, name);
    loaded.set(name, found);
    return found;
  };
  const isUsable = ({ status, takenDown }: StoredVersion): boolean => status === 'ready' && !takenDown;

  return {
    async releases(name) {
      const found = await load(name);
      if (!found) return [];
      return found.versions.filter(isUsable).map(({ version, source, yanked, requirements }) => ({
        name,
        version,
        sha256: source.sha256,
        owner: found.owner,
        yanked,
        requirements,
      }));
    },
    download: ({ name, version, sha256 }) => readSource(backend.store, sha256, `${name}@${version}`),
    names: async () => (await listPackages(backend.store, MOST_SUGGESTIONS)).packages,
  };
}
