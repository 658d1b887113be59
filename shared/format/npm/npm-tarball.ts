import { Gunzip } from 'fflate';
import { NeError } from '../../errors/ne-error.ts';
import type { Limits } from '../../limits.ts';
import { checkUpload, listUpload } from '../archive/check-upload.ts';
import type { Presentation } from '../archive/read-presentation.ts';
import { checkDistinct, cleanPath, roleOf, sortByPath } from '../entry-path.ts';
import { identify } from '../identify.ts';
import { headersAmong, includeFinder } from '../includes.ts';
import { overLimit } from '../over-limit.ts';
import { chooseReadme, isReadme, README_BYTES, readReadme } from '../readme.ts';
import type { ReleaseName } from '../release-name.ts';
import { quote } from '../wording.ts';
import { crc32 } from '../zip/crc32.ts';
import { assembleZip, packFile, type ZipFile } from '../zip/write-zip.ts';
import { viewOf } from '../zip/zip-layout.ts';
import { PACKAGE_JSON, readPackageJson } from './package-json.ts';
import { damagedTarball, TarReader, type TarVisitor } from './tar-reader.ts';

export interface NpmPackage extends ReleaseName {
  /** The tarball's `.ne`, with the tarball's headers inside it. */
  bytes: Uint8Array;
  /** From package.json and the tarball's README. Neither goes into the `.ne`, whose digest is the version's identity. */
  presentation: Presentation;
}

/** Deflate can expand a thousandfold, so this much input makes at most 4 MiB. */
const SLICE = 4096;
/** Each link in a chain of includes such as a.h, b.def, c.def costs another reading of the tarball. */
const MOST_READINGS = 4;

export function isTarball(bytes: Uint8Array): boolean {
  return identify(bytes).kind === 'tarball';
}

/** Reads what `npm pack` makes. The name, without its scope, and the version are those of package.json. */
export function readNpmTarball(bytes: Uint8Array, limits: Limits): NpmPackage {
  if (bytes.length > limits.uploadBytes)
    throw overLimit('uploadBytes', limits, `The tarball has ${bytes.length} bytes`);
  const readmes: ZipFile[] = [];
  const files = sortByPath(extractWithIncluded(bytes, limits, readmes));
  checkDistinct(files);
  const packageJson = files.find(({ path }) => path === PACKAGE_JSON);
  if (!packageJson) throw new NeError('invalid_tarball', `The tarball holds no ${PACKAGE_JSON}.`);
  const { about, ...release } = readPackageJson(packageJson.bytes);
  const [archive, second] = files.filter(({ path }) => roleOf(path) === 'archive');
  if (!archive) throw new NeError('invalid_tarball', 'The tarball holds no .ne file.');
  if (second) {
    throw new NeError(
      'invalid_tarball',
      `The tarball holds more than one .ne: ${quote(archive.path)} and ${quote(second.path)}.`,
    );
  }
  const headers = files.filter((file) => file !== archive && file !== packageJson);
  const merged = withHeaders(archive.bytes, headers, limits);
  checkUpload(merged, limits);
  const chosen = chooseReadme(readmes);
  const readme = chosen && readReadme(chosen);
  return { ...release, bytes: merged, presentation: readme ? { ...about, readme } : about };
}

/** Just the files that matter: package.json, any `.ne`, the headers, and what those include. READMEs are put aside. */
function extractWithIncluded(bytes: Uint8Array, limits: Limits, readmes: ZipFile[]): ZipFile[] {
  const paths: string[] = [];
  const isWanted = (path: string): boolean => {
    paths.push(path);
    return path === PACKAGE_JSON || roleOf(path) === 'archive' || roleOf(path) === 'header';
  };
  const files = extract(bytes, limits, 0, isWanted, readmes);
  const find = includeFinder(paths);
  for (let reading = 1; reading < MOST_READINGS; reading++) {
    const held = new Map(files.map((file) => [file.path, file.bytes]));
    const lacking = headersAmong(held, find).difference(held);
    if (lacking.size === 0) break;
    const size = files.reduce((sum, file) => sum + file.bytes.length, 0);
    for (const file of extract(bytes, limits, size, (path) => lacking.has(path))) files.push(file);
  }
  return files;
}

/** By their path under the tarball's one folder. `held` counts the bytes of those extracted earlier. */
function extract(
  bytes: Uint8Array,
  limits: Limits,
  held: number,
  isWanted: (path: string) => boolean,
  readmes?: ZipFile[],
): ZipFile[] {
  const files: ZipFile[] = [];
  let entries = 0;
  let claimed = 0;
  let kept = held;
  readTar(bytes, limits, ({ name, size, type }) => {
    if (++entries > limits.entries) throw overLimit('entries', limits, 'The tarball has too many entries');
    claimed += size;
    checkUnpacked(claimed, limits);
    const path = type === 'other' ? undefined : cleanPath(name)?.replace(/^[^/]*\//, '');
    if (path === undefined || /(^|\/)node_modules\//.test(path)) return undefined;
    if (!isWanted(path)) {
      if (!readmes || type !== 'file' || !isReadme(path)) return undefined;
      return (contents) => readmes.push({ path, bytes: contents.slice(0, README_BYTES + 1) });
    }
    if (type === 'link')
      throw new NeError('symbolic_link', `${quote(path)} is a link.`, { file: path, hint: 'Pack the file itself.' });
    if (path === PACKAGE_JSON && size > limits.manifestBytes)
      throw overLimit('manifestBytes', limits, `${path} has ${size} bytes`, path);
    kept += size;
    if (kept > limits.uploadBytes)
      throw overLimit('uploadBytes', limits, `The .ne and its headers come to ${kept} bytes`, path);
    return (contents) => files.push({ path, bytes: contents });
  });
  return files;
}

/** The API reads a tarball while the client waits, so it may not grow nearly as much as a `.ne` may. */
function checkUnpacked(size: number, limits: Limits): void {
  const found = `The tarball unpacks to ${size} bytes or more`;
  if (size > limits.unpackedBytes) throw overLimit('unpackedBytes', limits, found);
  if (size > 2 * limits.uploadBytes)
    throw overLimit('uploadBytes', limits, `${found}, over twice what an upload may have`);
}

function readTar(bytes: Uint8Array, limits: Limits, visit: TarVisitor): void {
  const tar = new TarReader(visit);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) gunzip(bytes, limits, (chunk) => tar.push(chunk));
  else tar.push(bytes);
  if (!tar.finished) throw damagedTarball('it is cut short, or is not a tar');
}

/** Pushes slices by hand: not every runtime's DecompressionStream waits for its reader. */
function gunzip(bytes: Uint8Array, limits: Limits, receive: (chunk: Uint8Array) => void): void {
  let size = 0;
  let crc = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    checkUnpacked(size, limits);
    crc = crc32(chunk, crc);
    receive(chunk);
  });
  try {
    for (let at = 0; at < bytes.length; at += SLICE)
      stream.push(bytes.subarray(at, at + SLICE), at + SLICE >= bytes.length);
  } catch (error) {
    throw error instanceof NeError ? error : damagedTarball('its gzip data is damaged or cut short', error);
  }
  if (bytes.length < 8 || viewOf(bytes).getUint32(bytes.length - 8, true) !== crc) {
    throw damagedTarball('it does not match its CRC, so it is damaged or cut short');
  }
}

/** The archive's own entries are copied as they are packed. A header that it has already is not added again. */
function withHeaders(archive: Uint8Array, headers: ZipFile[], limits: Limits): Uint8Array {
  const entries = listUpload(archive, limits);
  const crcs = new Map(entries.map(({ path, crc }) => [path, crc]));
  const added = headers.filter(({ path, bytes }) => crcs.get(path) !== crc32(bytes));
  const changed = added.find(({ path }) => crcs.has(path));
  if (changed) {
    throw new NeError(
      'duplicate_entry',
      `${quote(changed.path)} is in both the tarball and its .ne, and they differ.`,
      { file: changed.path },
    );
  }
  return added.length === 0 ? archive : assembleZip([...entries, ...added.map(packFile)]);
}
