import { parseAccept } from 'hono/utils/accept';
import { ENCODINGS, type Encoding, type StoredArtifact } from '#shared/builds/stored-build';
import type { ByteRange } from '#shared/store/store';

/** The client's favourite among `offered`, or undefined for the bytes as they are. A tie goes to the first offered. */
export function chooseEncoding(header: string | null, offered: readonly Encoding[]): Encoding | undefined {
  if (!header || offered.length === 0) return undefined;
  const weights = new Map(parseAccept(header).map(({ type, q }) => [type.toLowerCase(), q]));
  const weigh = (name: string): number => weights.get(name) ?? weights.get('*') ?? 0;
  const best = offered.reduce((a, b) => (weigh(b) > weigh(a) ? b : a));
  return weigh(best) > 0 && weigh(best) >= (weights.get('identity') ?? 0) ? best : undefined;
}

export function encodingFor(artifact: StoredArtifact, accepted: string | null | undefined): Encoding | undefined {
  if (!accepted || accepted === 'identity') return undefined;
  const offered = ENCODINGS.filter((name) => artifact[name]);
  return chooseEncoding(accepted, offered);
}

/** Undefined means the whole file: RFC 9110 lets a server ignore a malformed header, or one with several ranges. */
export function parseRange(header: string, size: number): ByteRange | 'unsatisfiable' | undefined {
  const [, from, to] = /^bytes=[ \t]*(\d*)-(\d*)$/i.exec(header) ?? [];
  if (!from && !to) return undefined;
  if (!from) {
    if (Number(to) === 0) return 'unsatisfiable';
    return size === 0 ? undefined : { first: Math.max(size - Number(to), 0), last: size - 1 };
  }
  const [first, last] = [Number(from), to ? Number(to) : Number.POSITIVE_INFINITY];
  if (last < first) return undefined;
  return first < size ? { first, last: Math.min(last, size - 1) } : 'unsatisfiable';
}

/** If-None-Match compares weakly. */
export function matchesEtag(header: string, etag: string): boolean {
  return header === '*' || header.split(',').some((tag) => tag.trim().replace(/^W\//, '') === etag);
}
