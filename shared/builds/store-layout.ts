/** Where everything lies in the store. A key is made only of digests and of names that have been checked. */
export const PREFIXES = {
  sources: 'sources/',
  blobs: 'blobs/',
  builds: 'builds/',
  pending: 'pending/',
  packages: 'packages/',
  dependents: 'dependents/',
  readmes: 'readmes/',
  search: 'search/',
  status: 'status/',
} as const;

export const TRANSLATOR_STATUS_KEY = `${PREFIXES.status}translator`;
export const WRITE_PROBE_KEY = `${PREFIXES.status}probe`;

export const sourceKey = (sha256: string): string => PREFIXES.sources + sha256;
export const blobKey = (sha256: string): string => PREFIXES.blobs + sha256;
export const buildKey = (hash: string): string => PREFIXES.builds + hash;
export const packageKey = (name: string): string => PREFIXES.packages + name;
export const readmeKey = (sha256: string): string => PREFIXES.readmes + sha256;
export const pendingPrefix = (owner: string): string => `${PREFIXES.pending}${owner}/`;
export const dependentsPrefix = (name: string): string => `${PREFIXES.dependents}${name}/`;
