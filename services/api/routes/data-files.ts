import { z } from 'zod';
import { type DataFile, dataIndexSchema } from '#shared/builds/data-index';
import { decodeJson } from '#shared/builds/json-record';
import { blobKey } from '#shared/builds/store-layout';
import type { StoredBuild } from '#shared/builds/stored-build';
import { NeError } from '#shared/errors/ne-error';
import { ARTIFACT_NAMES, TARGETS } from '#shared/targets';
import type { Api } from '../api.ts';
import { ReadyBuild } from '../downloads/ready-build.ts';
import { downloadReplies, sendDownload } from '../downloads/send-download.ts';
import { buildParams, hashParameter } from '../http/parameters.ts';
import { jsonReply } from '../http/replies.ts';
import { route } from '../http/route.ts';

const BYTES = 'application/octet-stream';

const byArchitecture = z.partialRecord(z.enum(ARTIFACT_NAMES), z.object({ url: z.string() }));
export const nmfSchema = z.object({
  program: byArchitecture,
  files: z.record(z.string(), byArchitecture).describe('By path. A file that every machine gets is under `portable`'),
});
type Locations = z.infer<typeof byArchitecture>;

/** An index is parsed once for as long as its bytes stay in memory, not once for each of its files. */
const parsedIndexes = new WeakMap<Uint8Array, DataFile[]>();

export async function listFiles(api: Api, { data }: StoredBuild): Promise<DataFile[]> {
  if (!data) return [];
  const key = blobKey(data.index.sha256);
  const bytes = await api.blobs.whole(key, data.index);
  const files = parsedIndexes.get(bytes) ?? decodeJson(key, bytes, dataIndexSchema).files;
  parsedIndexes.set(bytes, files);
  return files;
}

export const getNmf = route({
  id: 'getNmf',
  method: 'GET',
  path: '/build/:hash/app.nmf',
  summary: 'A Native Client style manifest of the programs and data files',
  access: 'read',
  params: buildParams,
  replies: { 200: { description: 'The manifest. Its URLs are relative to its own', schema: nmfSchema } },
  async handle(call) {
    const { hash } = call.params;
    const ready = new ReadyBuild(call, hash);
    const build = await ready.get();
    if (build.kind === 'library') throw new NeError('build_is_library', 'A library has no program to describe.');
    const files = new Map<string, Locations>();
    for (const { path, targets, sha256 } of await ready.mending(build, () => listFiles(call.api, build))) {
      const names = targets.length === TARGETS.length ? ['portable'] : targets;
      const locations = names.map((name) => [name, { url: `/build/${hash}/files/${sha256}` }]);
      files.set(path, { ...files.get(path), ...Object.fromEntries(locations) });
    }
    const program = TARGETS.map((target) => [target, { url: `/artifact/${hash}/${target}` }]);
    return jsonReply({ program: Object.fromEntries(program), files: Object.fromEntries(files) });
  },
});

export const getDataFile = route({
  id: 'getDataFile',
  method: 'GET',
  path: '/build/:hash/files/:sha256',
  summary: 'One data file, at the URL that app.nmf gives',
  access: 'read',
  params: buildParams.extend({ sha256: hashParameter.describe('The file’s digest') }),
  replies: downloadReplies('The file', [BYTES]),
  async handle(call) {
    const { api, request, params } = call;
    const ready = new ReadyBuild(call, params.hash);
    const build = await ready.get();
    return ready.mending(build, async () => {
      const part = (await listFiles(api, build)).find(({ sha256 }) => sha256 === params.sha256);
      const blob = build.data?.pack;
      if (!part || !blob) throw new NeError('file_not_found', `No data file has the digest ${params.sha256}.`);
      const download = { key: blobKey(blob.sha256), blob, part, mediaType: BYTES, filename: part.sha256 };
      return sendDownload(api, request, download, () => ready.reportDamage(build));
    });
  },
});
