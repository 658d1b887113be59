import type { StoredBlob } from '#shared/builds/blobs';
import type { Encoding } from '#shared/builds/stored-build';
import { hexToBase64 } from '#shared/digest';
import { NeError } from '#shared/errors/ne-error';
import type { Api } from '../api.ts';
import { COMMON_HEADERS, type HeaderRecord, problemReply } from '../http/replies.ts';
import type { ReplyInfo } from '../http/route.ts';
import type { StoredFile } from './blob-server.ts';
import { matchesEtag, parseRange } from './negotiate.ts';

/** One representation of an immutable file. */
export interface Download extends StoredFile {
  encoding?: Encoding;
  mediaType: string;
  /** Made by the service, of characters that need no quoting. */
  filename: string;
}

const FOR_EVER = 'max-age=31536000, immutable, no-transform';

/** A record that is kept in memory keeps its blob objects too, so a hot download's headers are made once. */
const knownHeaders = new WeakMap<object, HeaderRecord>();

export function downloadReplies(description: string, mediaTypes: readonly string[]): Record<number, ReplyInfo> {
  return {
    200: { description, mediaTypes },
    206: { description: 'The range asked for', mediaTypes },
    304: { description: 'If-None-Match names its ETag' },
  };
}

/** Answers GET or HEAD, with If-None-Match, Range and If-Range. See `BlobServer.read` for what damage does. */
export async function sendDownload(
  api: Api,
  request: Request,
  download: Download,
  onLateDamage: () => Promise<unknown>,
): Promise<Response> {
  const { blob, part } = download;
  const { size } = part ?? blob;
  const respond = api.downloadResponse ?? plainResponse;
  let headers = knownHeaders.get(part ?? blob) ?? describe(api, download);
  const etag = headers.etag ?? '';

  const unless = request.headers.get('if-none-match');
  if (unless && matchesEtag(unless, etag)) {
    const { 'content-length': _length, 'content-type': _type, 'content-encoding': _encoding, ...validators } = headers;
    return new Response(null, { status: 304, headers: validators });
  }

  const asked = request.headers.get('range');
  const range = asked && (request.headers.get('if-range') ?? etag) === etag ? parseRange(asked, size) : undefined;
  if (range === 'unsatisfiable') {
    const error = new NeError('range_not_satisfiable', `The file has ${size} bytes.`);
    return problemReply(error, {}, { 'content-range': `bytes */${size}` });
  }
  const { first, last } = range ?? { first: 0, last: size - 1 };
  if (range) {
    headers = {
      ...headers,
      'content-range': `bytes ${first}-${last}/${size}`,
      'content-length': `${last - first + 1}`,
    };
  }

  const body = request.method === 'HEAD' ? null : await api.blobs.read(download, { first, last }, onLateDamage);
  return respond(body as BodyInit | null, { status: range ? 206 : 200, headers });
}

/** Those of a whole download of it, if there has been one. */
export const headersSentFor = (blob: StoredBlob): HeaderRecord | undefined => knownHeaders.get(blob);

function plainResponse(body: BodyInit | null, init: ResponseInit): Response {
  return new Response(body, init);
}

function describe({ settings }: Api, { blob, part, encoding, mediaType, filename }: Download): HeaderRecord {
  const file = part ?? blob;
  const headers: HeaderRecord = {
    ...COMMON_HEADERS,
    'content-type': mediaType,
    'content-length': String(file.size),
    'content-disposition': `attachment; filename="${filename}"`,
    ...(encoding && { 'content-encoding': encoding }),
    etag: `"${file.sha256}"`,
    'repr-digest': `sha-256=:${hexToBase64(file.sha256)}:`,
    'accept-ranges': 'bytes',
    'cache-control': `${settings.privateDownloads ? 'private' : 'public'}, ${FOR_EVER}`,
    vary: settings.privateDownloads ? 'Accept-Encoding, Authorization' : 'Accept-Encoding',
  };
  knownHeaders.set(file, headers);
  return headers;
}
