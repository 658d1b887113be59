// One large build on the S3 and SQS rehearsal: on one translator that asks for no help, and on two. Each has one worker.
import { type App, pack } from '../../common/apps.ts';
import { type OwnService, startOwnService } from '../../common/own-service.ts';
import { cpuTimeOfProcesses } from '../../common/processes.ts';
import { type Result, resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { type Build, checked, recordsOf, timeBuild } from '../through-service.ts';
import { interleave, times } from '../timing.ts';
import { luaAndSqliteApp, luaApp, ninjaApp, renewed } from '../workloads.ts';

interface Sample extends Build {
  /** Of the whole rehearsal: the translators, their workers, the Worker, and the emulated S3 and SQS. */
  cpuMs: number;
}

/** Its time is the record's, since the Worker polls ever more rarely. */
async function coldBuild({ url, pid, tokens }: OwnService, app: App): Promise<Sample> {
  const [caller, upload] = [{ url, token: tokens[0] }, pack(renewed(app))];
  const before = cpuTimeOfProcesses(pid);
  const build = await timeBuild(caller, upload);
  const cpuMs = cpuTimeOfProcesses(pid) - before;
  const { createdAt, finishedAt = '' } = (await checked(caller, app, build)).record;
  return { ...build, ms: Date.parse(finishedAt) - Date.parse(createdAt), cpuMs };
}

function resultsOf(name: string, one: Sample[], two: Sample[]): Result[] {
  const cpu = (samples: Sample[]): number[] => samples.map(({ cpuMs }) => cpuMs);
  const shares = recordsOf(two).map(({ spread }) => (spread ? `${spread.helped} of ${spread.pieces}` : 'none'));
  return [
    resultOf({
      work: `${name}, until ready on two translators`,
      unit: 'ms',
      ours: times(two),
      baseline: ['on one', times(one)],
      relation: 'faster',
      target: { atLeast: 1.6 },
      records: recordsOf(two),
      note: `pieces by the helper: ${shares.join(', ')}`,
    }),
    resultOf({
      work: 'Its processor time in all',
      unit: 'ms',
      ours: cpu(two),
      baseline: ['on one', cpu(one)],
      relation: 'the time',
      target: { atMost: 1.15 },
    }),
  ];
}

const spreadOf = (name: string, load: () => Promise<App>): Row => ({
  runs: 3,
  async measure(_bench, runs) {
    const app = await load();
    const services: OwnService[] = [];
    const start = async (translators: number, settings = {}): Promise<OwnService> => {
      const service = await startOwnService({ owners: 1, translators, settings: { NE_WORKERS: '1', ...settings } });
      services.push(service);
      // Large enough to spread, so that every worker has started, as in a service that is in use.
      await coldBuild(service, await luaApp());
      return service;
    };
    try {
      const [alone, pair] = [await start(1, { NE_MAX_HELPERS: '0' }), await start(2)];
      const { one, two } = await interleave(runs, {
        one: () => coldBuild(alone, app),
        two: () => coldBuild(pair, app),
      });
      return resultsOf(name, one, two);
    } finally {
      await Promise.all(services.map((service) => service.stop()));
    }
  },
});

export const spreadSqlite: Row = spreadOf('Lua with SQLite', luaAndSqliteApp);
export const spreadNinja: Row = spreadOf('ninja', ninjaApp);
