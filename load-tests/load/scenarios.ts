import { type MainTarget, TARGETS } from '#shared/targets';
import { pack, type SmallApp, type SmallApps } from '../common/apps.ts';
import type { Caller } from '../common/client.ts';
import { type Kind, Tally } from './tally.ts';
import { type KnownBuild, Visitor } from './visitor.ts';

/** Each is a cycle of requests. */
export const SCENARIOS = {
  new: ['new'],
  changed: ['changed'],
  repeat: ['repeat'],
  download: ['download'],
  mix: ['new', 'download', 'changed', 'download', 'download', 'new', 'download', 'repeat', 'download', 'download'],
} satisfies Record<string, Kind[]>;

export type Scenario = keyof typeof SCENARIOS;

const MODULES_OF_KNOWN_APP = 8;
const FIRST_BUILD_MS = 120_000;

export interface KnownApp extends KnownBuild {
  app: SmallApp;
}

/** Builds the app that an owner changes, repeats and downloads. The cache is by owner, so each needs their own. */
export async function buildKnownApp(caller: Caller, apps: SmallApps, modules?: number): Promise<KnownApp> {
  const tally = new Tally(0);
  const app = apps.create(modules ?? MODULES_OF_KNOWN_APP);
  const upload = pack(app);
  const visitor = new Visitor({ ...caller, signal: AbortSignal.timeout(FIRST_BUILD_MS) }, tally);
  const record = await visitor.upload('new', upload, performance.now());
  if (record) return { app, upload, record };
  const cause = tally.faults[0] ?? Object.keys(tally.errorCauses)[0] ?? 'upload: 429';
  const hint = cause === 'upload: 401' ? ' Give a token with --token or NE_TOKEN.' : '';
  throw new Error(`The first upload to ${caller.url} did not succeed (${cause}).${hint}`);
}

/** Gives the function that makes one owner's next request. */
export function requestsOf(
  { scenario, modules }: { scenario: Scenario; modules?: number },
  apps: SmallApps,
  visitor: Visitor,
  known: KnownApp,
): (due: number) => Promise<unknown> {
  let [turn, downloads] = [0, 0];
  const requests: Record<Kind, (due: number) => Promise<unknown>> = {
    new: (due) => visitor.upload('new', pack(apps.create(modules)), due),
    changed: (due) => visitor.upload('changed', pack(apps.change(known.app)), due),
    repeat: (due) => visitor.upload('repeat', known.upload, due, known.record),
    download: (due) => visitor.download(known, TARGETS[downloads++ % TARGETS.length] as MainTarget, due),
  };
  const cycle = SCENARIOS[scenario];
  return (due) => requests[cycle[turn++ % cycle.length] as Kind](due);
}
