import type { IncomingMessage } from 'node:http';
import { createRequire } from 'node:module';
import { authorization, hashInArtifactUrl, newestPath } from '../client/address.ts';
import type { Service } from '../service.ts';

/** With a copy in the cache, a service that is slower than this is not worth waiting for. */
const PATIENCE_MS = 2000;

/**
 * Where `name@range` leads now. It is asked at every start, so that a fix reaches users at once, and so it does without
 * `fetch`, or an `import` of node:http, either of which loads more code than the rest of a cached start.
 */
export function askNewest(
  { url, token }: Service,
  name: string,
  range: string,
): Promise<{ hash?: string; isAway: boolean }> {
  const { request } = createRequire(import.meta.url)(url.startsWith('https:') ? 'node:https' : 'node:http');
  const options = {
    method: 'HEAD',
    headers: { ...authorization(token), connection: 'close' },
    signal: AbortSignal.timeout(PATIENCE_MS),
  };
  return new Promise((resolve) => {
    request(url + newestPath(name, range), options, (reply: IncomingMessage) => {
      const { statusCode = 0, headers } = reply.resume();
      const isRefusal = statusCode >= 400 && statusCode < 500 && statusCode !== 429;
      resolve({ hash: hashInArtifactUrl(headers.location), isAway: !isRefusal });
    })
      .on('error', () => resolve({ isAway: true }))
      .end();
  });
}
