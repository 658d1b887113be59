import { z } from 'zod';
import { TARGETS } from '../targets.ts';
import { hashSchema } from './build-record.ts';

/** Says where each of a build's data files lies in its pack. A file that several targets share is listed once. */
export const dataIndexSchema = z.object({
  formatVersion: z.literal(1),
  files: z.array(
    z.object({
      path: z.string(),
      targets: z.array(z.enum(TARGETS)),
      sha256: hashSchema,
      offset: z.number().int(),
      size: z.number().int(),
    }),
  ),
});
export type DataFile = z.infer<typeof dataIndexSchema>['files'][number];
