import type { BuildRecord } from '#shared/builds/build-record';
import { NeError } from '#shared/errors/ne-error';
import { isBuiltInRelease } from '#shared/packages/built-in';
import { newestPath, refreshedPath } from '../client/address.ts';
import { digestOf, loadCrypto } from '../digest.ts';
import { readInput } from '../files.ts';
import { connect, type Service } from '../service.ts';
import type { AppCache } from './app-cache.ts';
import { askNewest } from './ask-newest.ts';
import type { Reference } from './reference.ts';

export interface Found {
  hash: string;
  /** The `.ne`, if the build is that file's own, which the service may lack. */
  source?: Uint8Array;
  /** The service did not answer, so this is what the cache has. */
  isOffline?: boolean;
}

/** The build that a reference means now. */
export async function identify(service: Service, cache: AppCache, reference: Reference): Promise<Found> {
  if (reference.kind === 'hash') return { hash: reference.hash };
  if (reference.kind === 'name') return identifyName(service, cache, reference.name, reference.range);
  const source = readInput(reference.path);
  const upload = digestOf(source);
  const hash = await newestOf(service, cache, upload);
  return hash === upload ? { hash, source } : { hash };
}

async function identifyName(service: Service, cache: AppCache, name: string, range: string): Promise<Found> {
  const last = cache.hashOf(name, range);
  if (last || cache.versionsOf(name).length > 0) {
    const { hash, isAway } = await askNewest(service, newestPath(name, range), loadCrypto);
    if (hash) return { hash };
    const cached = isAway && ((await import('./offline-names.ts')).cachedMatch(cache, name, range) ?? last);
    if (cached) return { hash: cached, isOffline: true };
  }
  return { hash: await (await connect(service)).resolve(name, range) };
}

function usesPackages({ dependencies, diagnostics }: BuildRecord): boolean {
  return (
    dependencies.some((locked) => !isBuiltInRelease(locked)) ||
    diagnostics.some(({ code }) => code === 'optional_package_absent')
  );
}

/** A cached file that uses no package starts with no network, unless it is known to have been refreshed. */
async function newestOf(service: Service, cache: AppCache, upload: string): Promise<string> {
  const [last, own] = [cache.refreshOf(upload), cache.build(upload)];
  if (!last && own && !usesPackages(own)) return upload;
  if (last || own) {
    const { hash, status } = await askNewest(service, refreshedPath(upload), loadCrypto);
    return hash ?? (last && status !== 404 ? last : upload);
  }
  try {
    return (await (await connect(service)).getNewestBuild(upload)).hash;
  } catch (error) {
    // The service lacks the upload, or is older than this route. Uploading reports any other refusal.
    if (error instanceof NeError && error.code !== 'service_unreachable') return upload;
    throw error;
  }
}
