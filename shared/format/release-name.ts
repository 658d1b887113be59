import { NeError } from '../errors/ne-error.ts';
import { quote } from './wording.ts';

export interface ReleaseName {
  name: string;
  version: string;
}

/** Lower case only, so that two names never meet on a file system that ignores case. */
const NAME = /^(?!.*\.\.)[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9_])?$/;
const VERSION = /^(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){2}$/;

/** A valid name is safe as it stands in a store key, a URL and a file name. */
export function isPackageName(text: string): boolean {
  return NAME.test(text);
}

/** `major.minor.patch`, with no pre-release or build part, which a manifest could not ask for. */
export function isVersion(text: string): boolean {
  return VERSION.test(text);
}

/** Reads `name_1.2.3.ne`, after any folder. Throws `invalid_release_name`. */
export function parseReleaseName(fileName: string): ReleaseName {
  const base = fileName.slice(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
  const underscore = base.lastIndexOf('_');
  if (underscore < 0 || !/\.ne$/i.test(base)) {
    throw new NeError('invalid_release_name', `${quote(base)} is not of the form name_major.minor.patch.ne.`);
  }
  return checkRelease({ name: base.slice(0, underscore), version: base.slice(underscore + 1, -'.ne'.length) });
}

export function checkRelease({ name, version }: ReleaseName): ReleaseName {
  if (!isVersion(version)) {
    throw new NeError('invalid_release_name', `The version ${quote(version)} is not major.minor.patch, such as 1.2.3.`);
  }
  if (!isPackageName(name)) {
    const hint = isPackageName(name.toLowerCase())
      ? `Names are lower case: use ${quote(name.toLowerCase())}.`
      : undefined;
    throw new NeError('invalid_release_name', `${quote(name)} is not a valid package name.`, { hint });
  }
  return { name, version };
}
