import type { LockedDependency } from '../builds/build-record.ts';
import { sha256 } from '../digest.ts';
import type { Requirement } from './package-source.ts';

export const BUILT_IN_VERSION = '1.0.0';

/** Callable without being declared. ne_system is this implementation's extension. */
const PLATFORM_PACKAGES = ['ne_core', 'ne_io', 'ne_time', 'ne_filesystem', 'ne_socket', 'ne_system'] as const;

/** The names that nobody can publish. */
export const BUILT_IN_PACKAGES: readonly string[] = [...PLATFORM_PACKAGES, 'libc'];

export function isBuiltIn(name: string): boolean {
  return BUILT_IN_PACKAGES.includes(name);
}

/** Anyone could publish these before they were built in, so only the digest that `lockBuiltIn` gives tells which is meant. */
const ONCE_FREE = new Map([['ne_socket', '43d3e151162895f4d7716118bcb72bf31d36c4dba2ab76ad2e90ccef1deaa947']]);

export const wasOnceFree = (name: string): boolean => ONCE_FREE.has(name);

/** Whether what a build holds under this name is the built-in package, and not a published one. */
export function isBuiltInRelease({ name, sha256: digest }: LockedDependency): boolean {
  return isBuiltIn(name) && (ONCE_FREE.get(name) ?? digest) === digest;
}

/** The standard's text gives the platform packages major 1 and its manifests major 0, so they answer to both. */
export function isPlatformRequirement({ name, major }: Requirement): boolean {
  return major <= 1 && PLATFORM_PACKAGES.some((known) => known === name);
}

/** A built-in has no file. Its code is covered by the toolchain id, so its digest is of its name and version. */
export async function lockBuiltIn(name: string): Promise<LockedDependency> {
  return { name, version: BUILT_IN_VERSION, sha256: await sha256(`${name}@${BUILT_IN_VERSION}`) };
}
