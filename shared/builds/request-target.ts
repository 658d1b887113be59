import type { FurtherTarget, MainTarget } from '../targets.ts';
import type { Backend } from './backend.ts';
import { mayHavePassed } from './build-failure.ts';
import { requireBuild, updateBuild } from './build-store.ts';
import { isPending, type StoredBuild } from './stored-build.ts';
import type { Submission } from './submit-build.ts';
import { nextTurn, withQueued } from './target-states.ts';
import { Enqueuing } from './tickets.ts';

/** Anyone may ask, so asking must not keep a translator busy with a target that keeps failing. */
const REST_AFTER_FAILURE_MS = 5 * 60_000;

/** Notes in the record that someone waits for this target. The build's translator reads it there, wherever it runs. */
export async function putFirst(backend: Backend, hash: string, target: MainTarget): Promise<void> {
  await updateBuild(backend, hash, (build) =>
    build && isPending(build) && !build.artifacts[target] && !build.first?.includes(target)
      ? { ...build, first: [...(build.first ?? []), target] }
      : undefined,
  );
}

/**
 * Makes sure that a further target of a ready program has been built or will be, and returns the record. Of simultaneous
 * requests only one writes the record, so there is one job. One that finds a turn due joins that turn's ticket and message.
 */
export async function requestTarget(
  backend: Backend,
  hash: string,
  target: FurtherTarget,
  { requester, admit, toolchain }: Pick<Submission, 'requester' | 'admit' | 'toolchain'>,
): Promise<StoredBuild> {
  const enqueuing = new Enqueuing(backend, requester, hash);
  return enqueuing.update(async (current) => {
    const build = requireBuild(hash, current);
    if (!(await isDue(build, target, toolchain))) return undefined;
    if (nextTurn(build)) return withQueued(build, target);
    return { ...withQueued(build, target), ticket: await enqueuing.ticket(admit), interruptions: 0 };
  });
}

async function isDue(build: StoredBuild, target: FurtherTarget, toolchain: Submission['toolchain']): Promise<boolean> {
  const state = build.targets?.[target];
  if (state?.status !== 'failed') return !state;
  if (Date.now() < Date.parse(state.finishedAt ?? '') + REST_AFTER_FAILURE_MS) return false;
  return mayHavePassed(state) || ((await toolchain()) ?? state.toolchain) !== state.toolchain;
}
