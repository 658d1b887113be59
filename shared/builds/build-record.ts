import { z } from 'zod';
import { diagnosticSchema } from '../errors/diagnostic.ts';
import { ALL_TARGETS, ARTIFACT_NAMES } from '../targets.ts';

export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/);

/** In the order in which a build goes through them. */
export const STAGES = ['queue', 'unpack', 'resolve', 'compile', 'link', 'bundle', 'store'] as const;
export type Stage = (typeof STAGES)[number];

const blobSchema = z.object({ sha256: hashSchema, size: z.number().int() });
const downloadSchema = blobSchema.extend({ url: z.string().describe('A path on this service') });

export const lockedDependencySchema = z.object({ name: z.string(), version: z.string(), sha256: hashSchema });
export type LockedDependency = z.infer<typeof lockedDependencySchema>;

export const STATUSES = ['queued', 'translating', 'ready', 'failed'] as const;

const timingsSchema = z.partialRecord(z.enum(STAGES), z.number()).describe('Milliseconds in each finished stage');

const count = (meaning: string): z.ZodNumber => z.number().int().describe(meaning);
const spreadSchema = z
  .object({
    pieces: count('The modules and runs of code that no cache had'),
    offered: count('Those that were offered to other translators'),
    helped: count('Those that other translators compiled'),
    takenOver: count('Those that another had taken, but was too late with'),
    helpers: count('The most that helped at once'),
  })
  .describe('How a large build was shared out');
export type Spread = z.infer<typeof spreadSchema>;

export const targetStateSchema = z.object({
  status: z.enum(['on_request', ...STATUSES]).describe('`on_request`: it is built when someone first asks for it'),
  stage: z.enum(STAGES).optional(),
  waiting: z.string().optional(),
  toolchain: z.string().optional(),
  diagnostics: z.array(diagnosticSchema).optional().describe('Of a further target. The others’ are the build’s'),
  timings: timingsSchema.optional(),
  spread: spreadSchema.optional(),
  finishedAt: z.iso.datetime().optional(),
});
export type TargetState = z.infer<typeof targetStateSchema>;

/** What `GET /build/<hash>` answers. */
export const buildRecordSchema = z.object({
  formatVersion: z.literal(1),
  hash: hashSchema,
  status: z.enum(STATUSES).describe('`ready` once wasm, x86-64 and arm64 all are'),
  stage: z.enum(STAGES).optional().describe('Where a pending build is now'),
  waiting: z.string().optional().describe('What holds a pending build up, such as the first build of the C++ library'),
  source: blobSchema.describe('The upload. Its digest is the hash, except in a refreshed build'),
  kind: z.enum(['program', 'library']).optional(),
  targets: z.partialRecord(z.enum(ALL_TARGETS), targetStateSchema).optional().describe('Each target by itself'),
  artifacts: z
    .partialRecord(z.enum(ARTIFACT_NAMES), downloadSchema)
    .describe('Each is listed once it is ready, for good'),
  bundles: z.partialRecord(
    z.enum(ALL_TARGETS),
    downloadSchema.extend({ saving: z.number().int().describe('Bytes saved over the all-in-one package') }),
  ),
  allInOneSize: z.number().int().optional().describe('The size of one zip with every program and data file'),
  dependencies: z.array(lockedDependencySchema),
  permissions: z.array(z.string()).describe('The packages whose permission the app is granted'),
  stubs: z.array(z.string()).describe('The undefined ne_ symbols, whose calls return zero'),
  diagnostics: z.array(diagnosticSchema),
  toolchain: z.string().optional(),
  timings: timingsSchema,
  cache: z.object({ hits: z.number().int(), misses: z.number().int() }).describe('Counted in modules'),
  spread: spreadSchema.optional(),
  attempts: z.number().int().describe('How many times a translator has begun this build'),
  createdAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().optional(),
});
export type BuildRecord = z.infer<typeof buildRecordSchema>;
