import type { BuildRecord } from '#shared/builds/build-record';
import { countOf, formatBytes } from '#shared/format/wording';

type Facts = Pick<BuildRecord, 'dependencies' | 'permissions' | 'stubs' | 'timings' | 'cache'>;

/** A row, unless there is nothing to list. */
export function listRow(label: string, items: string[]): string[][] {
  return items.length > 0 ? [[label, items.join(', ')]] : [];
}

export function needsRows({ dependencies, permissions }: Facts): string[][] {
  const packages = dependencies.map(({ name, version }) => `${name}@${version}`);
  return [...listRow('packages', packages), ['permissions', permissions.join(', ') || 'none']];
}

export function artifactsRow({ artifacts }: BuildRecord): string[][] {
  const sizes = Object.entries(artifacts).map(([name, { size }]) => `${name} ${formatBytes(size)}`);
  return listRow('artifacts', sizes);
}

/** The rows that a build has in common with a local translation. */
export function factRows(facts: Facts): string[][] {
  const { stubs, timings, cache } = facts;
  const stages = Object.entries(timings).map(([stage, ms]) => `${stage} ${Math.round(ms)}`);
  return [
    ...needsRows(facts),
    ...listRow('stubs', stubs),
    ['modules', `${countOf(cache.hits + cache.misses, 'module')}, ${cache.hits} from the cache`],
    ...listRow('stages, ms', stages),
  ];
}

export function buildRows(build: BuildRecord): string[][] {
  if (build.status !== 'ready') return [['hash', build.hash]];
  return [['hash', build.hash], ...artifactsRow(build), ...factRows(build)];
}
