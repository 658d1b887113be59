import { z } from 'zod';

/** One `dependency` of a manifest. A minor or patch that is given is exact. */
export const requirementSchema = z.object({
  name: z.string(),
  major: z.number().int(),
  minor: z.number().int().optional(),
  patch: z.number().int().optional(),
  require: z.enum(['request_permission', 'supported', 'none']),
});
export type Requirement = z.infer<typeof requirementSchema>;

/** A published version that has been verified. */
export interface Release {
  name: string;
  version: string;
  sha256: string;
  owner: string;
  yanked: boolean;
  requirements: Requirement[];
}

/** What resolving and building need to know of the published packages. */
export interface PackageSource {
  /** Empty for an unknown name. */
  releases(name: string): Promise<Release[]>;
  /** The release's `.ne`, checked against its digest. */
  download(release: Release): Promise<Uint8Array>;
  /** Published names, to suggest one for a misspelling. It may stop short of all of them. */
  names(): Promise<string[]>;
}
