import { figure } from '../../common/table.ts';
import { timeByHand } from '../by-hand.ts';
import { type Result, resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { type Build, checkedBuild, recordsOf } from '../through-service.ts';
import { interleave, times } from '../timing.ts';
import { luaApp, medianModule, renewed, withChangedFile } from '../workloads.ts';

/** Three results with one baseline: by hand, the program is linked before it is optimised, so nothing can be reused. */
export const lua: Row = {
  runs: 3,
  async measure({ toolchain, caller }, runs) {
    const original = await luaApp();
    const { path, bytes } = medianModule(original);
    const { ours, byHand } = await interleave(runs, {
      async ours() {
        const app = renewed(original);
        const cold = await checkedBuild(caller, app);
        const changed = await checkedBuild(caller, await withChangedFile(app, path), 1);
        const again = await checkedBuild(caller, app);
        if (again.record.finishedAt !== cold.record.finishedAt) throw new Error('The same upload was built again');
        return { cold, changed, again };
      },
      byHand: () => timeByHand(toolchain, renewed(original)),
    });

    const result = (work: string, builds: Build[], atLeast: number, more: object): Result =>
      resultOf({
        work,
        unit: 'ms',
        ours: times(builds),
        baseline: ['by hand', byHand],
        relation: 'faster',
        target: { atLeast },
        ...more,
      });
    const [cold, changed, again] = [
      ours.map((it) => it.cold),
      ours.map((it) => it.changed),
      ours.map((it) => it.again),
    ];
    const note = `${path}, the median of ${original.modules.length} modules at ${figure(bytes.length)} bytes`;
    return [
      result('Lua, nothing cached', cold, 3.2, { records: recordsOf(cold) }),
      result('Lua, one module changed', changed, 45, { records: recordsOf(changed), note }),
      result('Lua, the same upload again', again, 100, {}),
    ];
  },
};
