import type { PackageVersion } from './package-record.ts';

/** The version that stands for a package, in a search and on its page: the highest that a range can reach. */
export function latestVersion<Version extends Pick<PackageVersion, 'status' | 'yanked' | 'takenDown'>>(
  versions: Version[],
): Version | undefined {
  return versions.find(({ status, yanked, takenDown }) => status === 'ready' && !yanked && !takenDown);
}
