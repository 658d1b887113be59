import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { describeBlob, isDamage, readBlob, type StoredBlob } from '#shared/builds/blobs';
import type { DataFile } from '#shared/builds/data-index';
import { encodeJson } from '#shared/builds/json-record';
import { blobKey } from '#shared/builds/store-layout';
import { ENCODINGS, type Encoding, type StoredArtifact, type StoredBuild } from '#shared/builds/stored-build';
import type { Store } from '#shared/store/store';
import { ALL_TARGETS, TARGETS } from '#shared/targets';
import type { Programs, Translation } from '../pipeline/translation.ts';

/** Takes some bytes into the store, or into whatever else the caller has in mind, and describes them. */
export type Keep = (bytes: Uint8Array) => Promise<StoredBlob>;

const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
const brotli = promisify(zlib.brotliCompress);
const gzip = promisify(zlib.gzip);

/** Brotli's best level takes forty times as long as this one, to save 8%. Both run in the thread pool. */
const COMPRESS: Record<Encoding, (bytes: Uint8Array) => Promise<Uint8Array>> = {
  br: (bytes) => brotli(bytes, { params: { [BROTLI_PARAM_QUALITY]: 5, [BROTLI_PARAM_SIZE_HINT]: bytes.length } }),
  gzip: (bytes) => gzip(bytes, { level: 6 }),
};

type Files = Pick<StoredBuild, 'artifacts' | 'bundles' | 'data' | 'cleaned'>;

/**
 * Writes even a blob that exists: that mends a damaged copy, and its new date keeps the collector away. Only what this
 * very function has written, such as a program that was served early, is not written again.
 */
export function keepIn(store: Store): Keep {
  const kept = new WeakMap<Uint8Array, Promise<StoredBlob>>();
  const put: Keep = async (bytes) => {
    const blob = await describeBlob(bytes);
    await store.put(blobKey(blob.sha256), bytes);
    return blob;
  };
  return (bytes) => {
    const keeping = kept.get(bytes)?.catch(() => put(bytes)) ?? put(bytes);
    kept.set(bytes, keeping);
    return keeping;
  };
}

/** Those that are intact. */
export async function readPrograms(store: Store, artifacts: StoredBuild['artifacts']): Promise<Programs> {
  const programs: Programs = {};
  for (const target of ALL_TARGETS) {
    const blob = artifacts[target];
    try {
      if (blob) programs[target] = await readBlob(store, blobKey(blob.sha256), blob);
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
  }
  return programs;
}

/** Everything that a translation made, all at once. */
export async function keepOutputs(
  keep: Keep,
  translation: Pick<Translation, 'artifacts' | 'bundles' | 'dataFiles' | 'cleaned'>,
): Promise<Files> {
  const [artifacts, bundles, data, cleaned] = await Promise.all([
    keepEach(keep, translation.artifacts),
    keepEach(keep, translation.bundles),
    keepData(keep, translation.dataFiles),
    translation.cleaned && keep(translation.cleaned),
  ]);
  return { artifacts, bundles, data, cleaned };
}

/** A file that the record names may have been served, so it is never replaced. */
export function withFiles(build: StoredBuild, { artifacts, bundles, data, cleaned }: Files): StoredBuild {
  return {
    ...build,
    artifacts: { ...artifacts, ...build.artifacts },
    bundles: { ...bundles, ...build.bundles },
    data: build.data ?? data,
    cleaned: build.cleaned ?? cleaned,
  };
}

export type Variants = Record<string, Pick<StoredArtifact, Encoding>>;

/** The encoded forms of each program. The other downloads are zips, which would not shrink. */
export async function keepVariants(keep: Keep, programs: Programs): Promise<Variants> {
  const variants: Variants = {};
  const jobs = ALL_TARGETS.flatMap((target) =>
    ENCODINGS.map(async (encoding) => {
      const program = programs[target];
      const encoded = program && (await COMPRESS[encoding](program));
      if (!program || !encoded || encoded.length >= program.length) return;
      const blob = await keep(encoded);
      variants[target] = { ...variants[target], [encoding]: blob };
    }),
  );
  await Promise.all(jobs);
  return variants;
}

/** The first variants to be recorded stay, because an ETag's bytes must never change. */
export function withVariants(build: StoredBuild, variants: Variants): StoredBuild {
  const artifacts = Object.entries(build.artifacts).map(([name, blob]) => [name, { ...variants[name], ...blob }]);
  return { ...build, artifacts: Object.fromEntries(artifacts) };
}

async function keepEach(keep: Keep, files: Record<string, Uint8Array>): Promise<Record<string, StoredBlob>> {
  const entries = Object.entries(files).map(async ([name, bytes]) => [name, await keep(bytes)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** Twenty thousand data files cost two writes, as one does. */
async function keepData(keep: Keep, dataFiles: Translation['dataFiles']): Promise<StoredBuild['data']> {
  const files = new Map<string, DataFile>();
  const offsets = new Map<string, number>();
  const digests = new Map<Uint8Array, string>();
  const contents: Uint8Array[] = [];
  let end = 0;
  for (const target of TARGETS) {
    for (const [path, bytes] of dataFiles[target] ?? []) {
      const sha256 = digests.get(bytes) ?? hash('sha256', bytes);
      const offset = offsets.get(sha256) ?? end;
      digests.set(bytes, sha256);
      if (!offsets.has(sha256)) {
        offsets.set(sha256, offset);
        contents.push(bytes);
        end += bytes.length;
      }
      const file = files.get(sha256 + path) ?? { path, targets: [], sha256, offset, size: bytes.length };
      file.targets.push(target);
      files.set(sha256 + path, file);
    }
  }
  if (files.size === 0) return undefined;
  const [pack, index] = await Promise.all([
    keep(Buffer.concat(contents)),
    keep(encodeJson({ formatVersion: 1, files: [...files.values()] })),
  ]);
  return { pack, index };
}
