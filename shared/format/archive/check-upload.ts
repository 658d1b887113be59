import { NeError } from '../../errors/ne-error.ts';
import type { Limits } from '../../limits.ts';
import { PLATFORM_FOLDER, roleOf, unwrap } from '../entry-path.ts';
import { overLimit } from '../over-limit.ts';
import { quote } from '../wording.ts';
import { readZipDirectory, type Usage } from '../zip/zip-directory.ts';
import type { ZipEntry } from '../zip/zip-layout.ts';
import { mayBePlugIn, roleOfFile } from './object-files.ts';

/** Throws an NeError for whatever shows without inflating anything. It is cheap enough to run before storing. */
export function checkUpload(bytes: Uint8Array, limits: Limits): void {
  listUpload(bytes, limits);
}

/** The entries of an outermost `.ne`, which must hold code. */
export function listUpload(bytes: Uint8Array, limits: Limits, usage?: Usage): ZipEntry[] {
  if (bytes.length > limits.uploadBytes) throw overLimit('uploadBytes', limits, `The file has ${bytes.length} bytes`);
  const entries = listEntries(bytes, limits, usage);
  if (!entries.some(isCode) && !entries.some(mayBePlugIn)) throw noModules(entries);
  return entries;
}

/** The entries of one `.ne`, unwrapped, each in a place where it may be. `file` names a nested archive. */
export function listEntries(bytes: Uint8Array, limits: Limits, usage?: Usage, file?: string): ZipEntry[] {
  const within = file === undefined ? '' : `${file}/`;
  const entries = unwrap(readZipDirectory(bytes, limits, usage, file), isCode);
  for (const entry of entries) checkPlatformPlace(entry, within + entry.path);

  const [manifest, second] = entries.filter(({ path }) => roleOf(path) === 'manifest');
  if (manifest && second) {
    const message = `${quote(within + manifest.path)} and ${quote(within + second.path)} are both the manifest.`;
    throw new NeError('duplicate_entry', message, { file: within + second.path });
  }
  if (manifest && manifest.size > limits.manifestBytes) {
    throw overLimit('manifestBytes', limits, `The manifest has ${manifest.size} bytes`, within + manifest.path);
  }
  return entries;
}

export function noModules(files: { path: string }[]): NeError {
  const shown = files.slice(0, 5).map(({ path }) => quote(path));
  if (files.length > shown.length) shown.push(`and ${files.length - shown.length} more`);
  const found = files.length === 0 ? 'it is empty' : `it holds only ${shown.join(', ')}`;
  const hint = files.some(({ path }) => /\.zip$/i.test(path))
    ? 'Upload the inner zip itself, or name it *.ne to have it linked.'
    : undefined;
  return new NeError('no_modules', `The archive has no .bc or .ll file: ${found}.`, { hint });
}

function isCode(entry: ZipEntry): boolean {
  const role = roleOfFile(entry);
  return role === 'module' || role === 'library' || role === 'archive';
}

function checkPlatformPlace(entry: ZipEntry, file: string): void {
  const parts = entry.path.split('/', 3);
  if (parts[0]?.toLowerCase() !== PLATFORM_FOLDER) return;
  if (parts.length < 3) {
    throw new NeError('misplaced_platform_file', `${quote(file)} is in no architecture’s folder.`, { file });
  }
  if (isCode(entry)) {
    throw new NeError('misplaced_platform_file', `${quote(file)} is code, and code is the same on every target.`, {
      file,
      hint: `Move it out of ${PLATFORM_FOLDER}/, which is for data files.`,
    });
  }
}
