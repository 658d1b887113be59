import { NeError } from '#shared/errors/ne-error';
import { isLoopback } from '#shared/loopback';
import type { Settings } from '#shared/settings';
import type { ApiOptions } from './api.ts';

/** `read` is public unless downloads are private. */
export type Access = 'public' | 'read' | 'write' | 'admin';

export interface Caller {
  owner: string;
  admin: boolean;
}

const ANYONE: Caller = { owner: '', admin: false };
/** Whoever is at the machine, while there are no tokens. */
const LOCAL: Caller = { owner: 'local', admin: true };

const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip'];

/** Nothing limits wrong guesses, so only its length protects a secret. */
const SHORTEST_SAFE_SECRET = 16;

export function warnOfShortSecrets({ settings, log }: ApiOptions): void {
  for (const { owner, secret } of settings.tokens) {
    if (secret.length >= SHORTEST_SAFE_SECRET) continue;
    const fault = `a secret in NE_TOKENS is shorter than ${SHORTEST_SAFE_SECRET} characters, and can be guessed`;
    log.warn({ owner }, `${fault}: make one with \`openssl rand -hex 24\``);
  }
}

/** Says who is calling, or throws if they may not. */
export function authorize({ settings, loopback }: ApiOptions, request: Request, access: Access): Caller {
  if (access === 'public' || (access === 'read' && !settings.privateDownloads)) return ANYONE;
  if (settings.tokens.length === 0) {
    if (!loopback) throw new NeError('writes_disabled', 'The service is open to a network, and NE_TOKENS is not set.');
    checkLocal(request);
    return LOCAL;
  }
  const owner = ownerOf(settings, request.headers.get('authorization'));
  const admin = settings.admins.includes(owner);
  if (access === 'admin' && !admin) throw new NeError('admin_only', `${owner} is not an administrator.`);
  return { owner, admin };
}

/** The owner whose token a request carries, where none is needed. */
export function ownerIfAny(settings: Settings, request: Request): string | undefined {
  try {
    return ownerOf(settings, request.headers.get('authorization'));
  } catch {
    return undefined;
  }
}

function ownerOf({ tokens }: Settings, header: string | null): string {
  const given = /^Bearer +(\S+)$/i.exec(header ?? '')?.[1];
  if (given === undefined) throw new NeError('unauthorized', 'The request has no bearer token.');
  // Every token is compared, so the time does not tell which one matched.
  const [match] = tokens.filter(({ secret }) => equalInConstantTime(given, secret));
  if (!match) throw new NeError('unauthorized', 'The bearer token is not known.');
  return match.owner;
}

/** Takes a time that depends only on the length of `given`. */
function equalInConstantTime(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let index = 0; index < given.length; index++) {
    difference |= given.charCodeAt(index) ^ secret.charCodeAt(index % secret.length);
  }
  return difference === 0;
}

/** A browser on this machine will send any site's form here, and any site can point its own name at 127.0.0.1. */
function checkLocal({ url, headers }: Request): void {
  const { host, hostname } = new URL(url);
  const origin = headers.get('origin');
  if (!isLoopback(hostname)) {
    throw new NeError('cross_site_request', 'The Host header does not name this machine’s loopback address.');
  }
  if (origin !== null && origin !== `http://${host}`) {
    throw new NeError('cross_site_request', 'The request comes from another site’s page.');
  }
  if (PROXY_HEADERS.some((name) => headers.has(name))) {
    throw new NeError('cross_site_request', 'The request came through a proxy, so it may be from anywhere.');
  }
}
