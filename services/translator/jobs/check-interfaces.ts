import type { LockedDependency } from '#shared/builds/build-record';
import { isSameLock } from '#shared/builds/refresh-build';
import type { StoredBuild } from '#shared/builds/stored-build';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic, throwIfErrors } from '#shared/errors/ne-error';
import { warning } from '#shared/format/warning';
import { isBuiltIn } from '#shared/packages/built-in';
import { storedPackageSource } from '#shared/packages/stored-source';
import { findBreaks, type Unit } from '../link/plan/interface-changes.ts';
import type { Facts } from '../pipeline/translation.ts';
import type { JobContext } from './job-context.ts';
import { publishedIn, UnitReader } from './unit-reader.ts';

const MOST_BREAKS = 50;

/**
 * Holds a build's packages against those that its code was first built with. A refresh or a relink fails where they
 * clash, so that it replaces nothing. An upload has nothing to fall back on, and gets warnings.
 */
export async function checkInterfaces(
  context: JobContext,
  build: StoredBuild,
  { dependencies, stubs }: Facts,
  signal: AbortSignal,
): Promise<Diagnostic[]> {
  const lock = publishedIn(dependencies);
  if (lock.length === 0) return [];
  const reader = new UnitReader(context, storedPackageSource(context), signal);
  const isRefresh = build.hash !== build.source.sha256;
  const ownFirst = isRefresh ? await reader.firstLock(build.source.sha256) : lock;
  const libraries = await Promise.all(
    (await reader.releases(lock))
      .filter(({ requirements }) => requirements.some(({ name }) => !isBuiltIn(name)))
      .map(async (release) => ({ release, first: await reader.firstLock(release.sha256) })),
  );
  const isKept = ({ sha256 }: LockedDependency): boolean => lock.some((now) => now.sha256 === sha256);
  if (isSameLock(ownFirst, lock) && libraries.every(({ first }) => first.every(isKept))) return [];

  const upload = isRefresh ? [await reader.upload(build, lock)] : [];
  const link = [...upload, ...(await reader.packages(lock))];
  const proven: Unit[][] = isRefresh ? [[...upload, ...(await reader.packages(ownFirst))]] : [];
  for (const { release, first } of libraries) proven.push(await reader.packages([release, ...first]));

  // Calls of an undefined ne_ function return zero, which is right only when its whole package is absent.
  const isPresent = ({ label }: Unit): boolean => lock.some(({ name }) => label.startsWith(`${name}@`));
  const promised = new Set(proven.flat().filter(isPresent).flatMap(definedBy));
  const lost = new Set(stubs.filter((name) => promised.has(name)));
  const findings = findBreaks(link, proven, lost)
    .slice(0, MOST_BREAKS)
    .map(({ symbol, message }) => (isRefresh ? errorDiagnostic : warning)('incompatible_change', message, { symbol }));
  throwIfErrors(findings);
  return findings;
}

function definedBy({ modules }: Unit): string[] {
  return modules.flatMap(({ summary }) => summary.definitions.map(({ name }) => name));
}
