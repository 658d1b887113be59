/**
 * A build is translated in one or more turns, each under its own lease: the main targets together, and then each further
 * target that is asked for. The state of the first is the record's own, and that of the others is in `targets`.
 * Whatever is in `artifacts` may have been served, so it stays through any later turn, crash or failure.
 */
import type { Settings } from '../settings.ts';
import { ALL_TARGETS, FURTHER_TARGETS, type FurtherTarget, isMainTarget, type Target } from '../targets.ts';
import { isPending, type StoredBuild, type StoredState } from './stored-build.ts';

export type Turn = 'main' | FurtherTarget;

/** The turn that is under way or due, if there is one. */
export function nextTurn(build: StoredBuild): Turn | undefined {
  if (isPending(build)) return 'main';
  const thatIs = (status: string): Turn | undefined =>
    FURTHER_TARGETS.find((target) => build.targets?.[target]?.status === status);
  return build.takenDown ? undefined : (thatIs('translating') ?? thatIs('queued'));
}

/** Undefined for a further target that nobody has asked for. */
export function stateOf(build: StoredBuild, turn: Turn): StoredState | undefined {
  return turn === 'main' ? build : build.targets?.[turn];
}

export function withState(build: StoredBuild, turn: Turn, fields: Partial<StoredState>): StoredBuild {
  if (turn === 'main') return { ...build, ...fields };
  return { ...build, targets: { ...build.targets, [turn]: { status: 'queued', ...build.targets?.[turn], ...fields } } };
}

/** With nothing left of an earlier try. */
export function withQueued(build: StoredBuild, target: FurtherTarget): StoredBuild {
  return { ...build, targets: { ...build.targets, [target]: { status: 'queued', stage: 'queue' } } };
}

/** The record once a turn has its outcome. The next turn, if one is due, starts with a clean sheet. */
export function withTurnEnded(build: StoredBuild, turn: Turn, outcome: Partial<StoredState>): StoredBuild {
  const over = { stage: undefined, waiting: undefined, finishedAt: new Date().toISOString() };
  const ended = { ...withState(build, turn, { ...outcome, ...over }), lease: undefined, first: undefined };
  return nextTurn(ended) ? { ...ended, interruptions: 0, ticket: { ...ended.ticket, sentAt: Date.now() } } : ended;
}

/** The targets whose programs are served. */
export function servedTargets({ artifacts }: StoredBuild): Target[] {
  return ALL_TARGETS.filter((target) => artifacts[target]);
}

/** Whether any bytes under this hash are fixed for good. */
export function hasServed(build: StoredBuild): boolean {
  return build.status === 'ready' || servedTargets(build).length > 0;
}

/** False too if an upgrade came between two attempts, so that two toolchains have a share in it. */
export function isMadeBy(build: StoredBuild, toolchain: string | undefined): boolean {
  const makers = servedTargets(build).map((target) => build.targets?.[target]?.toolchain ?? build.toolchain);
  return [build.toolchain, ...makers].every((maker) => maker === toolchain);
}

export function offeredTargets({ furtherTargets }: Pick<Settings, 'furtherTargets'>): Target[] {
  return ALL_TARGETS.filter((target) => isMainTarget(target) || furtherTargets[target] !== 'never');
}
