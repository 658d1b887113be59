import { NeError } from '../errors/ne-error.ts';
import { compareText, quote } from './wording.ts';

const LONGEST_PATH = 1024;

/** What Finder and Explorer add to a folder on their own. */
const LITTER = /(^|\/)(__MACOSX(\/|$)|(\._[^/]*|\.DS_Store|Icon\r|Thumbs\.db|desktop\.ini)$)/i;

/** A project's whole history, and often its remotes' passwords. In a worktree or a submodule, `.git` is a file. */
const VERSION_CONTROL = /(^|[/\\])(\.(git|hg|svn|bzr|jj|sl|pijul|fslckout)|_darcs|_FOSSIL_)([/\\]|$)/i;
/** Only by its own files, since a folder of data may have that name. */
const CVS = /(^|[/\\])CVS[/\\](Root|Repository|Entries(\.\w+)?|Tag|Template|Base[/\\].*)$/;

export const PLATFORM_FOLDER = '_platform_specific';

export type Role = 'module' | 'library' | 'manifest' | 'archive' | 'header' | 'data';

/** What a file is for, by its path in an archive with no wrapping folder. */
export function roleOf(path: string): Role {
  if (/\.(bc|ll)$/i.test(path)) return 'module';
  if (/\.ne$/i.test(path)) return 'archive';
  if (/^manifest\.ya?ml$/i.test(path)) return 'manifest';
  return /\.(h|hh|hpp|hxx|h\+\+|inl|ipp)$/i.test(path) ? 'header' : 'data';
}

/** Such a file is data, and may also be a library for `dlopen`. */
export const isPlugInName = (path: string): boolean => /\.so(\.\d+)*$/i.test(path);

export function isVersionControl(name: string): boolean {
  return VERSION_CONTROL.test(name) || CVS.test(name);
}

/**
 * An entry's name as a relative path with forward slashes, composed as Linux and Windows would spell it. Nothing for
 * a folder, litter or version control. `within` is the nested archive that holds it, ending in a slash.
 */
export function cleanPath(name: string, within = ''): string | undefined {
  const refuse = (reason: string): NeError =>
    new NeError('unsafe_path', `The path ${quote(within + name)} ${reason}.`, {
      file: within + name.slice(0, LONGEST_PATH),
    });
  if (name.length > LONGEST_PATH) throw refuse(`is longer than ${LONGEST_PATH} characters`);
  const slashed = name.replaceAll('\\', '/').normalize('NFC');
  if (slashed === '/') return undefined;
  const parts = slashed.split('/').filter((part) => part !== '' && part !== '.');
  const path = parts.join('/');
  if (slashed.startsWith('/') || /^[a-z]:/i.test(path) || parts.includes('..')) throw refuse('leaves the archive');
  if (slashed.endsWith('/') || LITTER.test(path) || isVersionControl(path)) return undefined;
  if (path === '') throw refuse('names no file');
  if (/\p{Cc}/u.test(path)) throw refuse('holds a control character');
  return path;
}

/** Orders paths as a walk of the tree would, so that what a folder holds comes right after its name. */
export function sortByPath<T extends { path: string }>(files: Iterable<T>): T[] {
  return Array.from(files, (file) => ({ file, key: file.path.replaceAll('/', '\0') }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ file }) => file);
}

/** Refuses sorted paths that could not all be unpacked. */
export function checkDistinct(sorted: { path: string }[], within = ''): void {
  let previous: string | undefined;
  for (const { path } of sorted) {
    if (path === previous || (previous !== undefined && path.startsWith(`${previous}/`))) {
      const file = within + previous;
      const problem = path === previous ? 'is in the archive twice' : 'is both a file and a folder';
      throw new NeError('duplicate_entry', `${quote(file)} ${problem}.`, { file });
    }
    previous = path;
  }
}

/** Takes off the folders that wrap everything, as zipping a folder in place of its contents leaves them. */
export function unwrap<T extends { path: string }>(sorted: T[], isCode: (file: T) => boolean): T[] {
  // With no code, a lone folder is as likely to be the data's own.
  if (!sorted.some((file) => isCode(file) || /(^|\/)manifest\.ya?ml$/i.test(file.path))) return sorted;
  const last = sorted.at(-1)?.path ?? '';
  let wrapper = '';
  for (const folder of sorted[0]?.path.split('/').slice(0, -1) ?? []) {
    if (folder.toLowerCase() === PLATFORM_FOLDER || !last.startsWith(`${wrapper}${folder}/`)) break;
    wrapper += `${folder}/`;
  }
  return sorted.map((file) => ({ ...file, path: file.path.slice(wrapper.length) }));
}
