// What `import … from 'ne-cloud'` gives. It uses web-standard APIs only.
export type { BuildRecord, LockedDependency, Stage } from '../../shared/builds/build-record.ts';
export type { Code } from '../../shared/errors/codes.ts';
export type { Diagnostic } from '../../shared/errors/diagnostic.ts';
export { NeError } from '../../shared/errors/ne-error.ts';
export type { PackageRecord, PackageVersion, Publication } from '../../shared/packages/package-record.ts';
export type { ArtifactName, Target } from '../../shared/targets.ts';
export { type BuildOptions, NeClient, type UploadOptions } from './client.ts';
export type { ClientOptions } from './connection.ts';
export type { DownloadOptions } from './download.ts';
