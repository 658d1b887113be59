import { putFirst, requestTarget } from '#shared/builds/request-target';
import { isPending, type StoredBuild } from '#shared/builds/stored-build';
import { offeredTargets } from '#shared/builds/target-states';
import { ANONYMOUS } from '#shared/builds/tickets';
import { NeError } from '#shared/errors/ne-error';
import { quote } from '#shared/format/wording';
import type { Settings } from '#shared/settings';
import { type FurtherTarget, isMainTarget, type MainTarget, type Target } from '#shared/targets';
import { ownerIfAny } from './access.ts';
import type { Call } from './http/route.ts';
import { currentTranslator } from './submission.ts';
import type { Waiter } from './waiter.ts';

/** The build of an upload up to this size is usually over before an order of its targets could matter. */
const SMALL_UPLOAD_BYTES = 32 * 1024;

/** Asks for one target, and returns the latest record once that is ready or has failed, or when time is up. */
export async function awaitTarget(call: Call, waiter: Waiter, seen: StoredBuild, target: Target): Promise<StoredBuild> {
  if (seen.artifacts[target]) return seen;
  return isMainTarget(target) ? awaitMain(call, waiter, seen, target) : awaitFurther(call, waiter, seen, target);
}

export function notOffered(settings: Settings, arch: string): NeError {
  const others = offeredTargets(settings).filter((target) => target !== 'wasm');
  const advice = `Ask for wasm, which runs anywhere, or ${others.join(', ')} or portable.`;
  return new NeError('unknown_architecture', `There is no build for ${quote(arch)}. ${advice}`);
}

/** Putting a target first costs a write, which a small build is spared until its translator reports progress. */
async function awaitMain({ api }: Call, waiter: Waiter, seen: StoredBuild, target: MainTarget): Promise<StoredBuild> {
  const isAwaited = (build: StoredBuild): boolean => isPending(build) && !build.artifacts[target];
  const seemsQuick = ({ source, stage }: StoredBuild): boolean =>
    source.size <= SMALL_UPLOAD_BYTES && (stage === 'queue' || stage === 'unpack');
  const build = await waiter.whileTrue(seen, (latest) => isAwaited(latest) && seemsQuick(latest));
  if (isAwaited(build) && !seemsQuick(build) && !build.first?.includes(target)) {
    const { hash } = build;
    await putFirst(api, hash, target).catch((err: unknown) =>
      api.log.warn({ hash, err }, 'could not put a target first'),
    );
  }
  return waiter.whileTrue(build, isAwaited);
}

/** A further target is made from what the build locked, so the build comes first. */
async function awaitFurther(
  call: Call,
  waiter: Waiter,
  seen: StoredBuild,
  target: FurtherTarget,
): Promise<StoredBuild> {
  const { api, request } = call;
  if (!offeredTargets(api.settings).includes(target)) throw notOffered(api.settings, target);
  const ended = await waiter.untilEnded(seen);
  const { hash, status, kind } = ended;
  if (status !== 'ready' || kind === 'library') return ended;

  const requester = ownerIfAny(api.settings, request) ?? ANONYMOUS;
  const toolchain = async (): Promise<string | undefined> => (await currentTranslator(api))?.toolchain;
  const asked = await api.quotas.admitting(requester, hash, (admit) =>
    requestTarget(api, hash, target, { requester, admit, toolchain }),
  );
  api.builds.remember(asked);
  return waiter.whileTrue(asked, ({ targets }) => ['queued', 'translating'].includes(targets?.[target]?.status ?? ''));
}
