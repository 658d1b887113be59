import { setTimeout as sleep } from 'node:timers/promises';
import { pack } from '../../common/apps.ts';
import type { Caller } from '../../common/client.ts';
import { percentiles } from '../../common/statistics.ts';
import { figure } from '../../common/table.ts';
import { type Result, resultOf } from '../result.ts';
import type { Bench, Row } from '../row.ts';
import { type Build, checkBehaviour, checkRecord, recordsOf, timeBuild } from '../through-service.ts';
import { times } from '../timing.ts';
import { renewed, sqliteApp } from '../workloads.ts';

/** Between small uploads, so that the large build has the cores back before each one arrives. */
const PAUSE_MS = 200;
const ALONE = 7;

async function compare({ caller, smallApps }: Bench, sender: Caller, work: string, runs: number): Promise<Result> {
  const alone: Build[] = [];
  const during: Build[] = [];
  const small = async (): Promise<Build> => {
    await sleep(PAUSE_MS);
    return timeBuild(sender, pack(smallApps.create()));
  };
  // An owner's first build starts that owner's workers.
  await small();
  for (let run = 0; run < runs; run++) {
    const upload = pack(renewed(await sqliteApp()));
    for (let count = 0; count < ALONE; count++) alone.push(await small());
    let isTranslating = true;
    const sendSmallOnes = async (): Promise<void> => {
      while (isTranslating) during.push(await small());
    };
    const translating = timeBuild(caller, upload).finally(() => {
      isTranslating = false;
    });
    const [large] = await Promise.all([translating, sendSmallOnes()]);
    // The last may have begun after SQLite was done. One that began before then counts, however long it waited.
    if (during.at(-1)?.record.createdAt.localeCompare(large.record.finishedAt ?? '') === 1) during.pop();
    for (const build of [large, ...alone, ...during]) checkRecord(build);
    for (const build of [large, ...during.slice(-2)]) await checkBehaviour(build.upload, build.programs);
  }
  const [p95, slowest] = percentiles(times(during), [95, 100]);
  return resultOf({
    work,
    unit: 'ms',
    ours: times(during),
    baseline: ['alone', times(alone)],
    relation: 'the time',
    target: { atMost: 3 },
    records: recordsOf(during),
    note: `p95: ${figure(p95)} ms; slowest: ${figure(slowest)} ms`,
  });
}

export const busy: Row = {
  runs: 1,
  measure: async (bench, runs) => [
    await compare(bench, bench.caller, 'A small upload while SQLite translates', runs),
    await compare(bench, bench.stranger, 'The same, from another owner', runs),
  ],
};
