import { z } from 'zod';
import { storedBlobSchema } from '../builds/blobs.ts';
import { hashSchema } from '../builds/build-record.ts';
import { readRecord, updateRecord } from '../builds/json-record.ts';
import { PREFIXES, packageKey } from '../builds/store-layout.ts';
import { NeError } from '../errors/ne-error.ts';
import { isPackageName } from '../format/release-name.ts';
import { quote } from '../format/wording.ts';
import type { Store } from '../store/store.ts';
import { latestVersion } from './latest-version.ts';
import {
  aboutSchema,
  type PackageList,
  type PackageRecord,
  type PackageVersion,
  packageVersionSchema,
  readmeFormatSchema,
} from './package-record.ts';
import { requirementSchema } from './package-source.ts';
import { type IndexEntry, updateIndex } from './search-index.ts';

const storedAboutSchema = aboutSchema.extend({
  readme: storedBlobSchema.extend({ format: readmeFormatSchema }).optional(),
});
export type StoredAbout = z.infer<typeof storedAboutSchema>;

const DERIVED = {
  sha256: true,
  size: true,
  url: true,
  description: true,
  license: true,
  homepage: true,
  readme: true,
} as const;

const storedVersionSchema = packageVersionSchema.omit(DERIVED).extend({
  /** Absent from a version that an older service stored, until a translator has read its source. */
  about: storedAboutSchema.optional(),
  source: storedBlobSchema,
  /** What is downloaded in place of the source. See the build’s field. */
  cleaned: storedBlobSchema.optional(),
  requirements: z.array(requirementSchema),
  /** The latest relink, which replaces `build` once it is ready. */
  relink: hashSchema.optional(),
});
export type StoredVersion = z.infer<typeof storedVersionSchema>;

/** What lies at `packages/<name>`. All versions are in one record, so that one conditional write settles any race. */
const storedPackageSchema = z.object({
  formatVersion: z.literal(1),
  name: z.string(),
  owner: z.string(),
  /** Highest first. */
  versions: z.array(storedVersionSchema),
});
export type StoredPackage = z.infer<typeof storedPackageSchema>;

export async function loadPackage(store: Store, name: string): Promise<StoredPackage | undefined> {
  return isPackageName(name) ? (await readRecord(store, packageKey(name), storedPackageSchema))?.value : undefined;
}

/** Every write of a package record goes through here, and the search index follows it. See `updateRecord`. */
export async function updatePackage(
  store: Store,
  name: string,
  change: (current: StoredPackage | undefined) => StoredPackage | undefined | Promise<StoredPackage | undefined>,
): Promise<StoredPackage | undefined> {
  if (!isPackageName(name)) return undefined;
  let before: IndexEntry | undefined;
  const update = await updateRecord(store, packageKey(name), storedPackageSchema, (current) => {
    before = current && indexEntryOf(current);
    return change(current);
  });
  if (update?.written && JSON.stringify(before) !== JSON.stringify(indexEntryOf(update.value))) {
    await indexPackages(store, [name]);
  }
  return update?.value;
}

/** Brings the search index into line with the records of some packages, which all lie in one of its shards. */
export function indexPackages(store: Store, names: string[]): Promise<void> {
  return updateIndex(store, names, async (name) => indexEntryOf(await loadPackage(store, name)));
}

function indexEntryOf(found: StoredPackage | undefined): IndexEntry {
  const latest = latestVersion(found?.versions ?? []);
  return latest ? { version: latest.version, kind: latest.kind, description: latest.about?.description } : null;
}

/** The package with `change` applied to every version, or undefined if that changes nothing. */
export function changeVersions(
  current: StoredPackage | undefined,
  change: (version: StoredVersion) => StoredVersion,
): StoredPackage | undefined {
  if (!current) return undefined;
  const versions = current.versions.map(change);
  return versions.some((version, index) => version !== current.versions[index]) ? { ...current, versions } : undefined;
}

export function requirePackage(name: string, found: StoredPackage | undefined): StoredPackage {
  if (!found) throw new NeError('package_not_found', `No package is named ${quote(name)}.`);
  return found;
}

export function requireVersion({ name, versions }: StoredPackage, wanted: string): StoredVersion {
  const found = versions.find(({ version }) => version === wanted);
  if (!found) throw new NeError('version_not_found', `${name} has no version ${quote(wanted)}.`);
  return found;
}

export async function listPackages(store: Store, limit: number, after?: string): Promise<PackageList> {
  const packages: string[] = [];
  for await (const { key } of store.list(PREFIXES.packages, after && packageKey(after))) {
    if (packages.length === limit) return { packages, next: packages.at(-1) };
    packages.push(key.slice(PREFIXES.packages.length));
  }
  return { packages };
}

export function toPackageVersion(name: string, stored: StoredVersion): PackageVersion {
  const url = `/package/${name}/${stored.version}`;
  const about = stored.takenDown ? undefined : stored.about;
  return packageVersionSchema.parse({
    ...stored,
    ...(stored.cleaned ?? stored.source),
    ...about,
    url,
    readme: about?.readme && { url: `${url}/readme`, format: about.readme.format },
  });
}

export function toPackageRecord({ name, owner, versions }: StoredPackage): PackageRecord {
  const about = aboutSchema.parse(latestVersion(versions)?.about ?? {});
  return {
    formatVersion: 1,
    name,
    owner,
    ...about,
    versions: versions.map((version) => toPackageVersion(name, version)),
  };
}
