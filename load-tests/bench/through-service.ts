// Our side of each comparison. The clock runs from the start of the upload until all three programs are downloaded.
import { setTimeout as sleep } from 'node:timers/promises';
import type { BuildRecord } from '#shared/builds/build-record';
import { forEachTarget, TARGETS, type Target } from '#shared/targets';
import type { Programs } from '#tests/support/programs';
import { type App, pack, type Upload } from '../common/apps.ts';
import { misbehaviour } from '../common/check-programs.ts';
import { type Caller, getArtifact, matchesRecord, postUpload, type Reply, recordOf, textOf } from '../common/client.ts';
import { timed } from './timing.ts';

export interface Build {
  ms: number;
  upload: Upload;
  record: BuildRecord;
  programs: Programs;
}

export const WAIT_SECONDS = 280;

export function succeeded(reply: Reply): Reply {
  if (reply.status !== 200) throw new Error(`The service answered ${reply.status}: ${textOf(reply).slice(0, 600)}`);
  return reply;
}

export async function timeBuild(caller: Caller, upload: Upload): Promise<Build> {
  const { ms, value } = await timed(async () => ({
    reply: succeeded(await postUpload(caller, upload.bytes, WAIT_SECONDS)),
    programs: await forEachTarget(async (target) => succeeded(await getArtifact(caller, upload.hash, target)).bytes),
  }));
  return { ms, upload, record: recordOf(value.reply), programs: value.programs };
}

/** Throws unless the digests are right, and exactly so many modules were translated: by default, all. */
export function checkRecord({ upload, record, programs }: Build, misses = upload.modules.length): void {
  const hits = upload.modules.length - misses;
  if (record.cache.hits !== hits || record.cache.misses !== misses) {
    throw new Error(`The cache should have had ${hits} hits and ${misses} misses: ${JSON.stringify(record.cache)}`);
  }
  const damaged = TARGETS.find((target) => !matchesRecord(record, target, programs[target]));
  if (damaged) throw new Error(`The ${damaged} program of ${upload.hash} does not have its record's digest`);
}

export async function checkBehaviour(app: App, programs: Programs): Promise<void> {
  const [fault] = await misbehaviour(app, programs);
  if (fault) throw new Error(`A build is wrong: ${fault}`);
}

/** A large build is compressed after it is ready. That must not run on the next contender's clock. */
export async function awaitCompression(
  { url, token }: Caller,
  { hash }: Upload,
  target: Target = 'wasm',
): Promise<void> {
  const headers = { 'accept-encoding': 'br', authorization: `Bearer ${token}` };
  for (let tries = 0; tries < 50; tries++) {
    const reply = await fetch(`${url}/artifact/${hash}/${target}`, { method: 'HEAD', headers });
    if (reply.headers.has('content-encoding')) return;
    await sleep(100);
  }
}

export async function checked(caller: Caller, app: App, build: Build, misses?: number): Promise<Build> {
  checkRecord(build, misses);
  await checkBehaviour(app, build.programs);
  await awaitCompression(caller, build.upload);
  return build;
}

/** Packing comes before the clock starts, and every check after it stops. */
export async function checkedBuild(caller: Caller, app: App, misses?: number): Promise<Build> {
  return checked(caller, app, await timeBuild(caller, pack(app)), misses);
}

export const recordsOf = (builds: Build[]): BuildRecord[] => builds.map(({ record }) => record);
