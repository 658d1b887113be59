import { z } from 'zod';
import { requirementSchema } from '../packages/package-source.ts';
import { ALL_TARGETS, ARTIFACT_NAMES, TARGETS } from '../targets.ts';
import { type StoredBlob, storedBlobSchema } from './blobs.ts';
import { buildRecordSchema, hashSchema, lockedDependencySchema, STATUSES, targetStateSchema } from './build-record.ts';

/** In order of preference. */
export const ENCODINGS = ['br', 'gzip'] as const;
export type Encoding = (typeof ENCODINGS)[number];

const artifactSchema = storedBlobSchema.extend({ br: storedBlobSchema.optional(), gzip: storedBlobSchema.optional() });
export type StoredArtifact = z.infer<typeof artifactSchema>;

const storedStateSchema = targetStateSchema.extend({ status: z.enum(STATUSES) });
export type StoredState = z.infer<typeof storedStateSchema>;

/** What lies at `builds/<hash>`: the public record, and what the service needs to run it. Times are in epoch ms. */
export const storedBuildSchema = buildRecordSchema.extend({
  /** 2 while it has `targets`, which a service that knows only version 1 would drop, and then change served bytes. */
  formatVersion: z.literal([1, 2]),
  /** Only those whose state is not simply the build's. See target-states.ts. */
  targets: z.partialRecord(z.enum(ALL_TARGETS), storedStateSchema).optional(),
  /** The targets that someone waits for, in the order of asking. */
  first: z.array(z.enum(TARGETS)).optional(),
  /** Whose cache and workers it uses. */
  owner: z.string(),
  source: storedBlobSchema,
  artifacts: z.partialRecord(z.enum(ARTIFACT_NAMES), artifactSchema),
  bundles: z.partialRecord(z.enum(ALL_TARGETS), storedBlobSchema),
  /** Every data file end to end in one blob, and the index of them. */
  data: z.object({ pack: storedBlobSchema, index: storedBlobSchema }).optional(),
  /** The source without its version-control folders, if it has any. It is what a package’s users download. */
  cleaned: storedBlobSchema.optional(),
  requirements: z.array(requirementSchema),
  /** Kept apart from `dependencies`, which are the versions that it is locked to. */
  usesCxxLibrary: z.boolean().optional(),
  /** The versions that a refreshed build must use. */
  lock: z.array(lockedDependencySchema).optional(),
  /** In an upload’s own record: its latest refresh, and then the newest one that was ready when that began. */
  refreshes: z.array(hashSchema).optional(),
  /** The published version that it is built as. */
  self: z.object({ name: z.string(), version: z.string() }).optional(),
  /** The packages to tell when it ends. */
  packages: z.array(z.string()),
  /** The latest request to build it: who asked, its key under `pending/`, and when its message was last sent. */
  ticket: z.object({ owner: z.string(), key: z.string(), queuedAt: z.number(), sentAt: z.number().optional() }),
  lease: z.object({ id: z.string(), translator: z.string(), expiresAt: z.number() }).optional(),
  /** How many translators vanished while they held the lease. */
  interruptions: z.number().int(),
  /** It is ready, and its encoded variants are still being made. */
  compressing: z.boolean().optional(),
  /** A download met a damaged blob. With a `failure`, the repair was tried in vain. */
  repair: z.object({ sentAt: z.number(), failure: z.string().optional() }).optional(),
  takenDown: z.object({ by: z.string(), at: z.iso.datetime() }).optional(),
});
export type StoredBuild = z.infer<typeof storedBuildSchema>;

export function isPending({ status, takenDown }: StoredBuild): boolean {
  return !takenDown && (status === 'queued' || status === 'translating');
}

/** What it serves will not change, so a copy may be kept for a while. The copy may lack a target that is added meanwhile. */
export function isSettled({ status, compressing, repair }: StoredBuild): boolean {
  return status === 'ready' && !compressing && !repair;
}

export function awaitsRepair({ repair, takenDown }: StoredBuild): boolean {
  return !takenDown && repair !== undefined && repair.failure === undefined;
}

/** Every blob under `blobs/` that the build refers to. */
export function blobsOf({
  artifacts,
  bundles,
  data,
  cleaned,
}: Pick<StoredBuild, 'artifacts' | 'bundles' | 'data' | 'cleaned'>): StoredBlob[] {
  const variants = Object.values(artifacts).flatMap((artifact) => ENCODINGS.flatMap((name) => artifact[name] ?? []));
  return [
    ...Object.values(artifacts),
    ...variants,
    ...Object.values(bundles),
    ...Object.values(data ?? {}),
    ...(cleaned ? [cleaned] : []),
  ];
}
