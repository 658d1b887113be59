import { basename } from 'node:path';
import type { BuildRecord } from '#shared/builds/build-record';
import type { Diagnostic } from '#shared/errors/diagnostic';
import type { Target } from '#shared/targets';
import { connect, type Service } from '../service.ts';
import { AppCache, type Program } from './app-cache.ts';
import { type Found, identify } from './identify.ts';
import { appHome } from './places.ts';
import type { Reference } from './reference.ts';

interface Identity extends Found {
  service: Service;
  cache: AppCache;
  reference: Reference;
}

/** What `run` needs of an app, wherever it was translated. */
export interface Runnable {
  /** For people, and for `argv[0]`. */
  readonly name: string;
  readonly origin: string;
  /** The folder of its private files, and of the consent that it has. */
  readonly home: string;
  readonly permissions: string[];
  readonly warnings: Diagnostic[];
  program(target: Target): Promise<Program>;
  /** Only if that needs no network. */
  programOffline(target: Target): Program | undefined;
  keepForOffline(): Promise<void>;
}

/** A build, and how the user named it. Whatever is in the cache, it gets with no network and no client library. */
export class App implements Runnable {
  readonly service: Service;
  readonly cache: AppCache;
  /** As it was found. Its permissions, being those of the upload, never change. */
  readonly build: BuildRecord;
  readonly #identity: Identity;
  #current: BuildRecord | undefined;

  private constructor(identity: Identity, build: BuildRecord, isCurrent: boolean) {
    this.service = identity.service;
    this.cache = identity.cache;
    this.build = build;
    this.#identity = identity;
    this.#current = isCurrent ? build : undefined;
  }

  /** With a `target`, it does not wait for the others. */
  static async find(service: Service, reference: Reference, target?: Target): Promise<App> {
    const cache = new AppCache(service.url);
    const identity = { service, cache, reference, ...(await identify(service, cache, reference)) };
    const cached = cache.build(identity.hash);
    return new App(identity, cached ?? (await fetchRecord(identity, target)), !cached);
  }

  get name(): string {
    const { reference } = this.#identity;
    if (reference.kind === 'hash') return reference.hash.slice(0, 12);
    return reference.kind === 'name' ? reference.name : basename(reference.path).replace(/\.ne$/i, '');
  }

  get origin(): string {
    return this.service.url;
  }

  get permissions(): string[] {
    return this.build.permissions;
  }

  get warnings(): Diagnostic[] {
    return this.build.diagnostics;
  }

  get home(): string {
    const { reference } = this.#identity;
    const name = reference.kind === 'name' ? reference.name : undefined;
    return appHome(this.service.url, { name, upload: this.build.source.sha256 });
  }

  /** The record to download by. A cached one may be from before the service's data was deleted and built afresh. */
  async currentBuild(target?: Target): Promise<BuildRecord> {
    const known = this.#current;
    if (known && (target ? known.artifacts[target] : known.status === 'ready')) return known;
    this.#current = await fetchRecord(this.#identity, target, known !== undefined);
    return this.#current;
  }

  programOffline(target: Target): Program | undefined {
    return this.cache.program(this.#current ?? this.build, target);
  }

  async program(target: Target): Promise<Program> {
    const cached = this.programOffline(target);
    if (cached) return cached;
    const { fillCache } = await import('./fill-cache.ts');
    return fillCache(this.cache, await connect(this.service), await this.currentBuild(target), target);
  }

  /** Makes this the build that its name or its file means offline. Call it once the program is cached, and not before. */
  async keepForOffline(): Promise<void> {
    const { service, cache, reference, hash, isOffline } = this.#identity;
    const upload = this.build.source.sha256;
    if (reference.kind === 'file' && (hash !== upload || cache.refreshOf(upload))) cache.rememberRefresh(upload, hash);
    if (reference.kind !== 'name' || isOffline) return;
    const { name, range } = reference;
    if (cache.hashOf(name, range) === hash && cache.versionsOf(name).some((known) => known.hash === hash)) return;
    cache.rememberHash(name, range, hash);
    await (await import('./offline-names.ts')).learnVersions(service, cache, name, this.build);
  }
}

async function fetchRecord(
  { service, cache, hash, source }: Identity,
  target?: Target,
  hasWarned = false,
): Promise<BuildRecord> {
  const [client, { watchBuild }] = await Promise.all([connect(service), import('../terminal/watch-build.ts')]);
  const build = await watchBuild(
    source,
    (options) => (source ? client.upload(source, options) : client.waitForBuild(hash, options)),
    target,
  );
  // Warnings are for the author.
  if (source && !hasWarned) (await import('../terminal/report.ts')).printDiagnostics(build.diagnostics);
  cache.rememberBuild(build);
  return build;
}
