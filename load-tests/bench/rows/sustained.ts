import { availableParallelism } from 'node:os';
import type { BuildRecord } from '#shared/builds/build-record';
import { mapFewAtOnce } from '#shared/few-at-once';
import { pack } from '../../common/apps.ts';
import { prepareByHand } from '../by-hand.ts';
import { resultOf } from '../result.ts';
import type { Bench, Row } from '../row.ts';
import { checkBehaviour, checkRecord, recordsOf, timeBuild } from '../through-service.ts';
import { interleave, timed } from '../timing.ts';

const CORES = availableParallelism();
/** Every program's digest is checked, but running them all would take longer than building them. */
const RUN_EVERY = 25;

async function throughService({ caller, smallApps }: Bench): Promise<{ rate: number; records: BuildRecord[] }> {
  const uploads = Array.from({ length: 50 * CORES }, () => pack(smallApps.create()));
  const { ms, value: builds } = await timed(() => mapFewAtOnce(uploads, 4 * CORES, (it) => timeBuild(caller, it)));
  for (const [index, build] of builds.entries()) {
    checkRecord(build);
    if (index % RUN_EVERY === 0) await checkBehaviour(build.upload, build.programs);
  }
  return { rate: (builds.length / ms) * 1000, records: recordsOf(builds) };
}

/** A build by hand never waits for anything but a core, so with two for each core none is idle. */
async function byHand({ toolchain, smallApps }: Bench): Promise<number> {
  const builds = Array.from({ length: 4 * CORES }, () => prepareByHand(toolchain, smallApps.create()));
  const { ms } = await timed(() => mapFewAtOnce(builds, 2 * CORES, (build) => build.run()));
  await builds[0]?.check();
  return (builds.length / ms) * 1000;
}

export const sustained: Row = {
  runs: 3,
  async measure(bench, runs) {
    const { ours, hand } = await interleave(runs, { ours: () => throughService(bench), hand: () => byHand(bench) });
    return [
      resultOf({
        work: 'Distinct small apps, sustained',
        unit: 'builds/s',
        ours: ours.map(({ rate }) => rate),
        baseline: ['by hand', hand],
        relation: 'the rate',
        target: { atLeast: 13 },
        records: ours.flatMap(({ records }) => records),
      }),
    ];
  },
};
