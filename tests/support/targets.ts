// The targets on which tests run their programs: the main ones, or those that NE_TEST_TARGETS lists.
import * as shared from '#shared/targets';

function named(spelling: string): shared.Target {
  const target = shared.parseTarget(spelling.trim());
  if (target) return target;
  throw new Error(`NE_TEST_TARGETS names ${spelling}, which is none of ${shared.ALL_TARGETS.join(', ')}`);
}

export const TARGETS: readonly shared.Target[] = process.env.NE_TEST_TARGETS?.split(',').map(named) ?? shared.TARGETS;

/** For what Wine does not pass on to a program: the host's symbolic links, paths, signals and zone files. */
export const UNIX_TARGETS: readonly shared.Target[] = TARGETS.filter((target) => target !== 'windows-x86-64');

export const byTarget = <T>(make: (target: shared.Target) => T): Record<shared.Target, T> =>
  shared.byTarget(make, TARGETS);

export const forEachTarget = <T>(make: (target: shared.Target) => Promise<T>): Promise<Record<shared.Target, T>> =>
  shared.forEachTarget(make, TARGETS);
