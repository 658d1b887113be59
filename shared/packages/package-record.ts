import { z } from 'zod';
import { hashSchema } from '../builds/build-record.ts';
import { diagnosticSchema } from '../errors/diagnostic.ts';

export const aboutSchema = z.object({
  description: z.string().optional(),
  license: z.string().optional(),
  homepage: z.string().optional().describe('An http or https address'),
});

export const readmeFormatSchema = z.enum(['markdown', 'text']);

export const packageVersionSchema = z.object({
  version: z.string(),
  ...aboutSchema.shape,
  readme: z.object({ url: z.string(), format: readmeFormatSchema }).optional(),
  sha256: hashSchema,
  size: z.number().int(),
  url: z.string().describe('The .ne itself, less any version-control folders'),
  status: z.enum(['pending', 'ready', 'failed']).describe('Only a ready version can be resolved'),
  kind: z.enum(['program', 'library']).optional(),
  yanked: z.boolean(),
  takenDown: z.boolean().optional(),
  build: hashSchema.describe('Its newest ready build, or its first build until there is one'),
  relinkFailure: z
    .object({
      build: hashSchema.describe('The failed build, or the one kept if its dependencies could not be resolved'),
      diagnostics: z.array(diagnosticSchema),
    })
    .optional()
    .describe('Why the latest relink did not replace that build'),
  comparing: z.boolean().optional().describe('It is yet to be compared with the version before, for `warnings`'),
  warnings: z
    .array(diagnosticSchema)
    .optional()
    .describe('What a library breaks of the version before. The reply to publishing adds the warnings of the build'),
  publishedAt: z.iso.datetime(),
});
export type PackageVersion = z.infer<typeof packageVersionSchema>;

/** What publishing and yanking answer. */
export const publicationSchema = packageVersionSchema.extend({ name: z.string() });
export type Publication = z.infer<typeof publicationSchema>;

/** What `GET /package/<name>` answers. Versions are highest first, and it is described as its latest version is. */
export const packageRecordSchema = z.object({
  formatVersion: z.literal(1),
  name: z.string(),
  owner: z.string(),
  ...aboutSchema.shape,
  versions: z.array(packageVersionSchema),
});
export type PackageRecord = z.infer<typeof packageRecordSchema>;

/** A package's latest version. One that is not in the search index yet has only its name. */
export const searchResultSchema = packageVersionSchema
  .pick({ version: true, kind: true, description: true })
  .partial()
  .extend({ name: z.string() });
export type SearchResult = z.infer<typeof searchResultSchema>;

/** What `GET /package` answers: a page of names, and the `?after=` value of the next. */
export const packageListSchema = z.object({
  packages: z.array(z.string()),
  next: z.string().optional(),
  total: z.number().int().optional().describe('With `q`: how many match, on all pages'),
  results: z.array(searchResultSchema).optional().describe('With `q`: more about each of `packages`'),
});
export type PackageList = z.infer<typeof packageListSchema>;
