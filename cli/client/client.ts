import { failureOf } from '#shared/builds/build-failure';
import type { BuildFilter, ListedBuild } from '#shared/builds/build-list';
import type { BuildRecord, TargetState } from '#shared/builds/build-record';
import { sha256 } from '#shared/digest';
import type { Code } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { parseReleaseName } from '#shared/format/release-name';
import type { PackageRecord, PackageVersion, Publication, SearchResult } from '#shared/packages/package-record';
import { type ArtifactName, isMainTarget, type Target } from '#shared/targets';
import { hashInUrl, newestPath, refreshedPath } from './address.ts';
import { type ClientOptions, Connection } from './connection.ts';
import { type DownloadOptions, download } from './download.ts';
import {
  type Check,
  errorOf,
  isBuildList,
  isBuildRecord,
  isPackageList,
  isPackageRecord,
  isPublication,
  isSearchPage,
} from './replies.ts';

export interface BuildOptions {
  /** With false, the call returns while the build is still pending. */
  wait?: boolean;
  /** Told of the record from time to time while the build is pending. */
  onProgress?: (build: BuildRecord) => void;
}

export interface TargetOptions extends BuildOptions {
  /** Waits for this target alone, and has it built first. One that is built on request is started by this. */
  target?: Target;
}

export interface UploadOptions extends BuildOptions {
  /** Sends the bytes even if the service has them, which repairs a damaged copy. */
  force?: boolean;
  /** Told just before the bytes are sent, so not at all if the service has them. */
  onSend?: () => void;
}

const BYTES = { 'content-type': 'application/octet-stream' };
/** The service answers as soon as a build ends, so these only set how fresh the stage is. */
const WATCH_SECONDS = { first: 0.25, longest: 2, unwatched: 20 };
/** A library is compared with its previous version just after it is verified. */
const COMPARISON_PAUSES = [0, 0.05, 0.1, 0.25, 0.5, 1, 2, ...Array(12).fill(5)];

const segment = encodeURIComponent;
const isPending = ({ status }: TargetState): boolean => status !== 'ready' && status !== 'failed';
/** A library has no targets, and an older service names none. */
const stateOf = (build: BuildRecord, target?: Target): TargetState => (target && build.targets?.[target]) ?? build;

/** The API of one service. Every call rejects with an NeError; one that waits for a build, also if the build fails. */
export class NeClient {
  readonly url: string;
  readonly #connection: Connection;

  constructor(options: ClientOptions = {}) {
    this.#connection = new Connection(options);
    this.url = this.#connection.url;
  }

  /** Builds a `.ne`. A build that failed is sent again, since its cause may have gone. */
  async upload(bytes: Uint8Array, options: UploadOptions & TargetOptions = {}): Promise<BuildRecord> {
    const { force, target } = options;
    const known = force ? undefined : await unless('build_not_found', this.#look(await sha256(bytes), 0, target));
    if (known && known.status !== 'failed' && stateOf(known, target).status !== 'failed')
      return this.#follow(known, options);
    options.onSend?.();
    const exchange = { method: 'POST', path: '/upload', headers: BYTES, body: bytes };
    return this.#follow(await this.#connection.json(exchange, isBuildRecord), options);
  }

  /** The record, in any state. */
  getBuild(hash: string): Promise<BuildRecord> {
    return this.#look(hash, 0);
  }

  async waitForBuild(hash: string, options: Omit<TargetOptions, 'wait'> = {}): Promise<BuildRecord> {
    return this.#follow(await this.#look(hash, 0, options.target), options);
  }

  /** The build that an upload was last refreshed or relinked to, or else its own. */
  getNewestBuild(hash: string): Promise<BuildRecord> {
    return this.#connection.json({ path: refreshedPath(hash) }, isBuildRecord);
  }

  /** Builds a hash or a `name@version` with today's packages and toolchain, under a new hash if either changed. */
  async refresh(reference: string, options: BuildOptions = {}): Promise<BuildRecord> {
    const exchange = { method: 'POST', path: `/build/${segment(reference)}/refresh` };
    const [name = '', range] = reference.split('@');
    const hash = range === undefined ? reference : await this.resolve(name, range);
    const old = await this.#follow(await this.getBuild(hash), options, false);
    // The service refreshes only a build that has ended, and would answer with this one.
    if (isPending(old)) return old;
    return this.#follow(await this.#connection.json(exchange, isBuildRecord), options);
  }

  /** For administrators. It cannot be undone. */
  takeDown(hash: string): Promise<void> {
    return this.#connection.send(
      () => ({ method: 'DELETE', path: `/build/${segment(hash)}` }),
      async (response) => {
        if (response.status !== 204) throw errorOf(response, undefined);
      },
    );
  }

  /** The hash of the newest build of the highest published version in an npm range. */
  resolve(name: string, range = 'latest'): Promise<string> {
    // A browser hides redirects, and HEAD would hide the reason for an error. So it follows, for one byte.
    return this.#connection.send(
      () => ({ path: newestPath(name, range), headers: { range: 'bytes=0-0' } }),
      async (response) => {
        await response.body?.cancel();
        const hash = hashInUrl(response.url);
        if (!hash) throw errorOf(response, undefined);
        return hash;
      },
    );
  }

  /** `filename` is `name_1.2.3.ne`, or that of a tarball from `npm pack`, which is always sent. */
  async publish(filename: string, bytes: Uint8Array, options: UploadOptions = {}): Promise<Publication> {
    const mayBeKnown = !options.force && /\.ne$/i.test(filename);
    let publication = mayBeKnown ? await this.#published(filename, bytes) : undefined;
    if (!publication) {
      options.onSend?.();
      const exchange = { method: 'POST', path: `/package?filename=${segment(filename)}`, headers: BYTES, body: bytes };
      publication = await this.#connection.json(exchange, isPublication);
    }
    if (options.wait === false) return publication;
    const { name, version, status } = publication;
    if (status !== 'ready') await this.waitForBuild(publication.build, options);
    for (const seconds of COMPARISON_PAUSES) {
      if (publication.status === 'ready' && !publication.comparing) break;
      await this.#connection.pause(seconds);
      const settled = (await this.getPackage(name)).versions.find((other) => other.version === version);
      if (settled) publication = { ...settled, name };
    }
    return publication;
  }

  getPackage(name: string): Promise<PackageRecord> {
    return this.#connection.json({ path: `/package/${segment(name)}` }, isPackageRecord);
  }

  /** Every published name, in order. */
  async *listPackages(): AsyncGenerator<string> {
    for await (const { packages } of this.#pages('/package', {}, isPackageList)) yield* packages;
  }

  /** The packages whose name or description holds every word, best first. */
  async *searchPackages(words: string): AsyncGenerator<SearchResult> {
    for await (const { results } of this.#pages('/package', { q: words }, isSearchPage)) yield* results;
  }

  /** As its author wrote it, so it may hold any markup. */
  getReadme(name: string, version: string): Promise<string> {
    const path = `/package/${segment(name)}/${segment(version)}/readme`;
    return this.#connection.send(
      () => ({ path }),
      (response) => response.text(),
    );
  }

  /** For administrators. Every build, in the order of their hashes. */
  async *listBuilds({ status, owner, since }: BuildFilter = {}): AsyncGenerator<ListedBuild> {
    for await (const { builds } of this.#pages('/build', { status, owner, since }, isBuildList)) yield* builds;
  }

  /** For administrators. */
  transferPackage(name: string, owner: string): Promise<PackageRecord> {
    const path = `/package/${segment(name)}/owner?to=${segment(owner)}`;
    return this.#connection.json({ method: 'POST', path }, isPackageRecord);
  }

  yank(name: string, version: string): Promise<Publication> {
    return this.#setYanked('POST', name, version);
  }

  unyank(name: string, version: string): Promise<Publication> {
    return this.#setYanked('DELETE', name, version);
  }

  /** A target that is built on request is asked for, and waited for, if the record lacks it. */
  async downloadArtifact(build: BuildRecord, name: ArtifactName, options?: DownloadOptions): Promise<Uint8Array> {
    const record = await this.#withFurther(build, name);
    return this.#downloadOf(record, record.artifacts[name], name, options);
  }

  /** A zip of the program and its data files. */
  async downloadBundle(build: BuildRecord, target: Target, options?: DownloadOptions): Promise<Uint8Array> {
    const record = await this.#withFurther(build, target);
    return this.#downloadOf(record, record.bundles[target], `${target}.zip`, options);
  }

  /** A published `.ne`. `version` is one of those that `getPackage` lists. */
  downloadRelease(name: string, version: PackageVersion, options?: DownloadOptions): Promise<Uint8Array> {
    const path = `/package/${segment(name)}/${segment(version.version)}`;
    return download(this.#connection, { ...version, path }, options);
  }

  async #withFurther(build: BuildRecord, name: ArtifactName): Promise<BuildRecord> {
    const isThere = name === 'portable' || isMainTarget(name) || build.artifacts[name];
    return isThere ? build : this.waitForBuild(build.hash, { target: name });
  }

  /** The path is made here, not taken from the record, so that the token goes nowhere but to this service. */
  async #downloadOf(
    build: BuildRecord,
    file: { sha256: string; size: number } | undefined,
    name: string,
    options?: DownloadOptions,
  ): Promise<Uint8Array> {
    if (file) return download(this.#connection, { ...file, path: `/artifact/${build.hash}/${name}` }, options);
    if (isPending(build)) throw new NeError('build_pending', 'The record is of a build that had not finished.');
    if (build.status === 'failed') throw failureOf(build);
    throw build.kind === 'program'
      ? new NeError('unknown_architecture', `The service at ${this.url} does not make ${name}.`)
      : new NeError('build_is_library', 'The upload has no entry point, so it is a library.');
  }

  async *#pages<Page extends { next?: string }>(
    path: string,
    query: Record<string, string | undefined>,
    check: Check<Page>,
  ): AsyncGenerator<Page> {
    let after: string | undefined;
    do {
      const given = Object.entries({ ...query, after }).flatMap(([key, value]) =>
        value === undefined ? [] : `${key}=${segment(value)}`,
      );
      const page: Page = await this.#connection.json(
        { path: given.length > 0 ? `${path}?${given.join('&')}` : path },
        check,
      );
      yield page;
      after = page.next;
    } while (after !== undefined);
  }

  #setYanked(method: string, name: string, version: string): Promise<Publication> {
    return this.#connection.json({ method, path: `/package/${segment(name)}/${segment(version)}/yank` }, isPublication);
  }

  async #published(filename: string, bytes: Uint8Array): Promise<Publication | undefined> {
    const { name, version } = parseReleaseName(filename);
    const [found, digest] = await Promise.all([unless('package_not_found', this.getPackage(name)), sha256(bytes)]);
    const same = found?.versions.find((other) => other.version === version && other.sha256 === digest);
    return same && same.status !== 'failed' && !same.takenDown ? { ...same, name } : undefined;
  }

  #look(hash: string, waitSeconds: number, target?: Target): Promise<BuildRecord> {
    const isThatBuild = (body: unknown): body is BuildRecord => isBuildRecord(body) && body.hash === hash.toLowerCase();
    const query = `wait=${waitSeconds}${target ? `&target=${segment(target)}` : ''}`;
    return this.#connection.json({ path: `/build/${segment(hash)}?${query}` }, isThatBuild);
  }

  async #follow(first: BuildRecord, options: TargetOptions, mustSucceed = true): Promise<BuildRecord> {
    const { wait, onProgress, target } = options;
    let build = first;
    for (let looks = 1; wait !== false && isPending(stateOf(build, target)); looks++) {
      onProgress?.(build);
      const { first, longest, unwatched } = WATCH_SECONDS;
      build = await this.#look(build.hash, onProgress ? Math.min(first * looks, longest) : unwatched, target);
    }
    const { status, diagnostics = build.diagnostics } = stateOf(build, target);
    if (mustSucceed && status === 'failed') throw failureOf({ diagnostics });
    return build;
  }
}

function unless<T>(code: Code, request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (error instanceof NeError && error.code === code) return undefined;
    throw error;
  });
}
