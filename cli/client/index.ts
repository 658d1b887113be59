// What `import … from 'ne-cloud'` gives. It uses web-standard APIs only.
export type { BuildFilter, ListedBuild } from '#shared/builds/build-list';
export type { BuildRecord, LockedDependency, Stage, TargetState } from '#shared/builds/build-record';
export type { Code } from '#shared/errors/codes';
export type { Diagnostic } from '#shared/errors/diagnostic';
export { NeError } from '#shared/errors/ne-error';
export type { PackageRecord, PackageVersion, Publication, SearchResult } from '#shared/packages/package-record';
export type { ArtifactName, FurtherTarget, MainTarget as Target } from '#shared/targets';
export { type BuildOptions, NeClient, type TargetOptions, type UploadOptions } from './client.ts';
export type { ClientOptions } from './connection.ts';
export type { DownloadOptions } from './download.ts';
