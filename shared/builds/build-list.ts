import { z } from 'zod';
import { NeError } from '../errors/ne-error.ts';
import type { ObjectInfo, Store } from '../store/store.ts';
import { buildRecordSchema, hashSchema } from './build-record.ts';
import { loadBuild } from './build-store.ts';
import { buildKey, PREFIXES } from './store-layout.ts';

export const listedBuildSchema = buildRecordSchema
  .pick({ kind: true, toolchain: true, createdAt: true, source: true })
  .partial()
  .extend({
    hash: hashSchema,
    status: z.enum([...buildRecordSchema.shape.status.options, 'taken_down', 'unreadable']),
    owner: z.string().optional().describe('Who first uploaded it'),
    package: z.string().optional().describe('The name@version that it was built as'),
    error: z.string().optional().describe('The code of a failed build’s first error'),
    changedAt: z.iso.datetime().describe('When its record was last written'),
  });
export type ListedBuild = z.infer<typeof listedBuildSchema>;

/** What `GET /build` answers. */
export const buildListSchema = z.object({
  builds: z.array(listedBuildSchema),
  next: hashSchema
    .optional()
    .describe('The `?after=` of the next page. With a filter, even an empty page may have one'),
});
export type BuildList = z.infer<typeof buildListSchema>;

export interface BuildFilter {
  status?: ListedBuild['status'];
  owner?: string;
  /** An ISO time. Builds whose records have not changed since then are passed over without being read. */
  since?: string;
}

/** Together these keep a page within the 50 calls that a Worker may make. */
const MOST_READ = 40;
const MOST_PASSED = 5000;

/** One page, in the order of the hashes. */
export async function listBuilds(store: Store, filter: BuildFilter, after?: string): Promise<BuildList> {
  const { status, owner, since } = filter;
  const earliest = since ? Date.parse(since) : 0;
  const chosen: ObjectInfo[] = [];
  let passed = 0;
  let last: string | undefined;
  let next: string | undefined;
  for await (const object of store.list(PREFIXES.builds, after && buildKey(after))) {
    if (chosen.length === MOST_READ || passed === MOST_PASSED) {
      next = last;
      break;
    }
    last = object.key.slice(PREFIXES.builds.length);
    if (object.modified.getTime() >= earliest) chosen.push(object);
    else passed++;
  }
  const builds = await Promise.all(chosen.map((object) => describe(store, object)));
  return {
    builds: builds.filter((each) => (!status || each.status === status) && (!owner || each.owner === owner)),
    next,
  };
}

async function describe(store: Store, { key, modified }: ObjectInfo): Promise<ListedBuild> {
  const known = { hash: key.slice(PREFIXES.builds.length), changedAt: modified.toISOString() };
  const build = await loadBuild(store, known.hash).catch((error: unknown) => {
    if (!(error instanceof NeError) || error.code !== 'record_unreadable') throw error;
  });
  if (!build) return { ...known, status: 'unreadable' };
  return listedBuildSchema.parse({
    ...build,
    ...known,
    status: build.takenDown ? 'taken_down' : build.status,
    package: build.self && `${build.self.name}@${build.self.version}`,
    error: build.diagnostics.find(({ severity }) => severity === 'error')?.code,
  });
}
