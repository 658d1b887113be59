// How soon one target can be had: while the others are being built, and when it is built on request.
import type { Target } from '#shared/targets';
import { run } from '#tests/support/programs';
import { pack, type Upload } from '../../common/apps.ts';
import { type Caller, getArtifact, getBuild, matchesRecord, postUpload, recordOf } from '../../common/client.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { awaitCompression, checkedBuild, succeeded, WAIT_SECONDS } from '../through-service.ts';
import { interleave, type Timed, timed, times } from '../timing.ts';
import { luaApp, renewed } from '../workloads.ts';

/** The download does the waiting, as `curl` would. It is asked again only when the service's own patience is up. */
async function download(caller: Caller, { hash }: Upload, target: Target): Promise<Uint8Array> {
  for (const until = Date.now() + WAIT_SECONDS * 1000; ; ) {
    const reply = await getArtifact(caller, hash, target);
    if (reply.status !== 503 || Date.now() > until) return succeeded(reply).bytes;
  }
}

/** Also lets the service finish, so that nothing of this build runs on the next one's clock. */
async function check(caller: Caller, upload: Upload, target: Target, program: Timed<Uint8Array>): Promise<number> {
  const record = recordOf(succeeded(await getBuild(caller, upload.hash, WAIT_SECONDS)));
  if (!matchesRecord(record, target, program.value)) throw new Error(`The ${target} program is not the record's`);
  const outcome = await run(target, program.value, upload);
  if (outcome.stdout !== upload.stdout) throw new Error(`The ${target} program gave ${JSON.stringify(outcome)}`);
  await awaitCompression(caller, upload, target);
  return program.ms;
}

export const firstTarget: Row = {
  runs: 3,
  async measure({ caller }, runs) {
    const app = await luaApp();
    const { one, all } = await interleave(runs, {
      async one() {
        const upload = pack(renewed(app));
        const program = await timed(() =>
          postUpload(caller, upload.bytes).then(() => download(caller, upload, 'x86-64')),
        );
        return check(caller, upload, 'x86-64', program);
      },
      all: () => checkedBuild(caller, renewed(app)),
    });
    return [
      resultOf({
        work: 'Lua, nothing cached, until x86-64 alone is downloaded',
        unit: 'ms',
        ours: one,
        baseline: ['all three', times(all)],
        relation: 'faster',
        target: { atLeast: 2.2 },
      }),
    ];
  },
};

const firstDownload = (target: Target, name: string, goal?: { atMost: number }): Row => ({
  runs: 3,
  async measure({ caller }, runs) {
    const app = await luaApp();
    const [cold, first]: [number[], number[]] = [[], []];
    // The round before the first has the target's part of the toolchain built, which happens once for a service.
    for (let round = -1; round < runs; round++) {
      const { ms, upload } = await checkedBuild(caller, renewed(app));
      const further = await check(caller, upload, target, await timed(() => download(caller, upload, target)));
      if (round < 0) continue;
      cold.push(ms);
      first.push(further);
    }
    return [
      resultOf({
        work: `The first ${name} download of a ready Lua`,
        unit: 'ms',
        ours: first,
        baseline: ['its cold build', cold],
        relation: 'the time',
        target: goal,
      }),
    ];
  },
});

export const firstWindows: Row = firstDownload('windows-x86-64', 'Windows', { atMost: 0.5 });
export const firstRiscv: Row = firstDownload('riscv64', 'riscv64');
