// A download that an earlier one left in memory costs little but its write. So Node's server asks here first, and such a
// request is only counted: it meets no router, promise, clock or log.
import { parseArtifactName } from '#shared/targets';
import type { Api } from '../api.ts';
import type { HeaderRecord } from '../http/replies.ts';
import { encodingFor } from './negotiate.ts';
import { headersSentFor } from './send-download.ts';

/** Answers a GET with no Range or If-None-Match, given its Accept-Encoding, or leaves it to the route. */
export type HotDownload = (
  path: string,
  accepted: string | undefined,
) => { headers: HeaderRecord; bytes: Uint8Array } | undefined;

const PATH = /^\/artifact\/([0-9a-f]{64})\/([\w-]+)$/;
const LABELS = { route: 'getArtifact', status: 200 };

export function hotDownloads({ settings, builds, blobs, metrics }: Api): HotDownload | undefined {
  if (settings.privateDownloads || settings.logLevel === 'debug') return undefined;
  return (path, accepted) => {
    const [, hash = '', arch = ''] = PATH.exec(path) ?? [];
    const name = parseArtifactName(arch);
    const artifact = name && builds.readyInMemory(hash)?.artifacts[name];
    if (!artifact) return undefined;
    const encoding = encodingFor(artifact, accepted);
    const blob = (encoding && artifact[encoding]) ?? artifact;
    const [headers, bytes] = [headersSentFor(blob), blobs.inMemory(blob)];
    if (!headers || !bytes) return undefined;
    metrics.requests.inc(LABELS);
    return { headers, bytes };
  };
}
