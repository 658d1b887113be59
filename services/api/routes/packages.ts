import { z } from 'zod';
import { readBlob } from '#shared/builds/blobs';
import { blobKey, readmeKey, sourceKey } from '#shared/builds/store-layout';
import { isPending } from '#shared/builds/stored-build';
import { NeError } from '#shared/errors/ne-error';
import { readPresentation } from '#shared/format/archive/read-presentation';
import { isTarball, readNpmTarball } from '#shared/format/npm/npm-tarball';
import { parseReleaseName, type ReleaseName } from '#shared/format/release-name';
import { adoptBuild, loadSettledPackage } from '#shared/packages/adopt-build';
import {
  type Publication,
  packageListSchema,
  packageRecordSchema,
  publicationSchema,
} from '#shared/packages/package-record';
import {
  indexPackages,
  listPackages,
  loadPackage,
  requirePackage,
  requireVersion,
  type StoredPackage,
  toPackageRecord,
  toPackageVersion,
} from '#shared/packages/package-store';
import { publish, setYanked } from '#shared/packages/publish';
import { ReadyBuild } from '../downloads/ready-build.ts';
import { downloadReplies, sendDownload } from '../downloads/send-download.ts';
import { waitQuery } from '../http/parameters.ts';
import { readUpload } from '../http/read-upload.ts';
import { jsonReply, reply } from '../http/replies.ts';
import { type Call, type Route, route } from '../http/route.ts';
import { submitUpload } from '../submission.ts';
import { Waiter } from '../waiter.ts';
import { outcomeReply } from './builds.ts';

const PAGE_SIZE = 200;
const LONGEST_QUERY = 300;
/** Each look is a subrequest in a Worker, so there are few. */
const COMPARISON_PAUSES_MS = [20, 80, 300, 1000, 2500, 6000, 15_000];

export const nameParams = z.object({ name: z.string().describe('The package’s name') });
const versionParams = nameParams.extend({ version: z.string().describe('major.minor.patch') });

function publicationOf(found: StoredPackage, version: string): Publication {
  return { name: found.name, ...toPackageVersion(found.name, requireVersion(found, version)) };
}

export const publishPackage = route({
  id: 'publishPackage',
  method: 'POST',
  path: '/package',
  summary: 'Publishes name_1.2.3.ne, or an npm tarball that holds a .ne and its headers',
  access: 'write',
  query: waitQuery.extend({
    filename: z.string().optional().describe('name_1.2.3.ne, for a raw body or in place of the form’s file name'),
  }),
  takesFile: true,
  replies: {
    200: { description: 'The version is verified, and can be resolved', schema: publicationSchema },
    202: { description: 'The version is being verified', schema: publicationSchema },
  },
  async handle(call) {
    const { api, request, query } = call;
    const { found, version } = await receiveRelease(call, query.filename);
    const seen = await api.builds.require(requireVersion(found, version).source.sha256);
    const deadline = Date.now() + query.wait * 1000;
    const build = await new Waiter(api, request, query.wait).untilEnded(seen);
    const settled = isPending(build) ? found : await adoptBuild(api, found.name, build);
    // The translator may have written the record and not yet the index, and the caller may search at once.
    if (build.status === 'ready') await indexPackages(api.store, [found.name]);
    const publication = await untilCompared(call, publicationOf(settled ?? found, version), deadline);
    const warnings = [...(publication.warnings ?? []), ...build.diagnostics];
    return outcomeReply(build, { ...publication, warnings: warnings.length > 0 ? warnings : undefined });
  },
});

/** A translator compares a library with its previous version just after it is verified. */
async function untilCompared({ api, request }: Call, seen: Publication, deadline: number): Promise<Publication> {
  const { name, version } = seen;
  let publication = seen;
  for (const pause of COMPARISON_PAUSES_MS) {
    if (!publication.comparing || Date.now() >= deadline || request.signal.aborted) break;
    await new Promise((resolve) => setTimeout(resolve, Math.min(pause, deadline - Date.now())));
    publication = publicationOf(requirePackage(name, await loadPackage(api.store, name)), version);
  }
  return publication;
}

async function receiveRelease(call: Call, filename?: string): Promise<{ found: StoredPackage; version: string }> {
  const { limits } = call.api.settings;
  const file = await readUpload(call.request, limits.uploadBytes);
  const { bytes, presentation, ...release } = isTarball(file.bytes)
    ? readNpmTarball(file.bytes, limits)
    : { ...releaseNamed(filename ?? file.filename), bytes: file.bytes, presentation: {} };
  const found = await submitUpload(call, bytes, (submission) =>
    publish(call.api, release, submission, { ...readPresentation(bytes, limits), ...presentation }),
  );
  return { found, version: release.version };
}

function releaseNamed(filename: string | undefined): ReleaseName {
  if (!filename) throw new NeError('missing_file_name', 'A package’s name and version come from its file name.');
  return parseReleaseName(filename);
}

export const getPackages = route({
  id: 'listPackages',
  method: 'GET',
  path: '/package',
  summary: 'The published names in order, or a search of their names and descriptions',
  access: 'read',
  query: z.object({
    q: z
      .string()
      .max(LONGEST_QUERY, `must have at most ${LONGEST_QUERY} characters`)
      .optional()
      .describe('Words that must all be in the name or the description, in any case. Empty matches all'),
    after: z
      .string()
      .max(LONGEST_QUERY, 'must be the `next` of a page')
      .optional()
      .describe('The `next` of the page before'),
  }),
  replies: { 200: { description: `Up to ${PAGE_SIZE} names`, schema: packageListSchema } },
  handle: async ({ api, query: { q, after } }) =>
    jsonReply(
      await (q === undefined ? listPackages(api.store, PAGE_SIZE, after) : api.search.find(q, PAGE_SIZE, after)),
    ),
});

export const getPackage = route({
  id: 'getPackage',
  method: 'GET',
  path: '/package/:name',
  summary: 'A package’s versions',
  access: 'read',
  params: nameParams,
  replies: { 200: { description: 'The package, highest version first', schema: packageRecordSchema } },
  handle: async ({ api, params: { name } }) =>
    jsonReply(toPackageRecord(requirePackage(name, await loadSettledPackage(api, name)))),
});

export const getRelease = route({
  id: 'getRelease',
  method: 'GET',
  path: '/package/:name/:version',
  summary: 'Downloads a published .ne, waiting for it to be verified',
  access: 'read',
  params: versionParams,
  replies: downloadReplies('The .ne', ['application/zip']),
  async handle(call) {
    const { api, request, params } = call;
    const found = requirePackage(params.name, await loadSettledPackage(api, params.name));
    const { version, source, status } = requireVersion(found, params.version);
    const ready = new ReadyBuild(call, source.sha256);
    const build = await ready.get();
    // Other bytes may replace a failed version, so the version must be ready before these are promised for ever.
    const settled = status === 'ready' ? found : requirePackage(found.name, await adoptBuild(api, found.name, build));
    if (requireVersion(settled, version).source.sha256 !== build.hash) {
      throw new NeError('build_pending', 'The version has just been replaced.');
    }
    const file = { mediaType: 'application/zip', filename: `${found.name}_${version}.ne` };
    if (build.cleaned) {
      const cleaned = { key: blobKey(build.cleaned.sha256), blob: build.cleaned, ...file };
      return ready.mending(build, () => sendDownload(api, request, cleaned, () => ready.reportDamage(build)));
    }
    const download = { key: sourceKey(source.sha256), blob: source, ...file };
    return sendDownload(api, request, download, async () => api.log.error({ hash: build.hash }, 'a source is damaged'));
  },
});

export const getReadme = route({
  id: 'getReadme',
  method: 'GET',
  path: '/package/:name/:version/readme',
  summary: 'A version’s README, as its author wrote it',
  access: 'read',
  params: versionParams,
  replies: { 200: { description: 'The text in UTF-8. It may hold any markup', mediaTypes: ['text/plain'] } },
  async handle({ api, params: { name, version } }) {
    const { source, about } = requireVersion(requirePackage(name, await loadPackage(api.store, name)), version);
    await api.builds.require(source.sha256);
    if (!about?.readme) throw new NeError('readme_not_found', `${name}@${version} has no README.`);
    const bytes = await readBlob(api.store, readmeKey(about.readme.sha256), about.readme);
    return reply(new TextDecoder().decode(bytes), 200, { 'content-type': 'text/plain; charset=utf-8' });
  },
});

function yankRoute(id: string, method: 'POST' | 'DELETE', summary: string): Route {
  return route({
    id,
    method,
    path: '/package/:name/:version/yank',
    summary,
    access: 'write',
    params: versionParams,
    replies: { 200: { description: 'The version as it is now', schema: publicationSchema } },
    handle: async ({ api, params, caller }) =>
      jsonReply(publicationOf(await setYanked(api, params, method === 'POST', caller), params.version)),
  });
}

export const yank = yankRoute('yank', 'POST', 'Keeps a version out of ranges, and relinks published apps off it');
export const unyank = yankRoute('unyank', 'DELETE', 'Undoes a yank');
