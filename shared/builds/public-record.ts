import type { Settings } from '../settings.ts';
import { ALL_TARGETS, isMainTarget, type Target } from '../targets.ts';
import type { StoredBlob } from './blobs.ts';
import { type BuildRecord, buildRecordSchema, type TargetState } from './build-record.ts';
import { CXX_LIBRARY } from './cxx-library.ts';
import type { StoredBuild } from './stored-build.ts';
import { offeredTargets } from './target-states.ts';

/** The public view. Parsing drops every field that the contract does not have. */
export function toBuildRecord(build: StoredBuild, settings: Settings): BuildRecord {
  const describe = (blobs: Record<string, StoredBlob>, suffix: string): object =>
    Object.fromEntries(
      Object.entries(blobs).map(([name, { sha256, size }]) => {
        const saving = Math.max((build.allInOneSize ?? 0) - size, 0);
        return [name, { sha256, size, url: `/artifact/${build.hash}/${name}${suffix}`, saving }];
      }),
    );
  const states = ALL_TARGETS.map((target) => [target, targetState(build, target, settings)]);
  return buildRecordSchema.parse({
    ...build,
    formatVersion: 1,
    dependencies: build.usesCxxLibrary ? [...build.dependencies, CXX_LIBRARY] : build.dependencies,
    artifacts: describe(build.artifacts, ''),
    bundles: describe(build.bundles, '.zip'),
    targets: Object.fromEntries(states.filter(([, state]) => state)),
  });
}

function targetState(build: StoredBuild, target: Target, settings: Settings): TargetState | undefined {
  const { kind, status, stage, waiting, toolchain } = build;
  if (kind === 'library') return undefined;
  const own = build.targets?.[target];
  if (own) return own;
  if (isMainTarget(target)) return { status, stage, waiting, toolchain };
  return status !== 'failed' && offeredTargets(settings).includes(target) ? { status: 'on_request' } : undefined;
}
