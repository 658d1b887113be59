import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { checkedBuild, recordsOf } from '../through-service.ts';
import { interleave, times } from '../timing.ts';

/** Enough that the fixed cost of a build does not hide a cost that grows too fast. */
const FEW = 50;

export const modules: Row = {
  runs: 3,
  async measure({ caller, smallApps }, runs) {
    const { few, many } = await interleave(runs, {
      few: () => checkedBuild(caller, smallApps.create(FEW)),
      many: () => checkedBuild(caller, smallApps.create(10 * FEW)),
    });
    return [
      resultOf({
        work: `Ten times the modules (${10 * FEW})`,
        unit: 'ms',
        ours: times(many),
        baseline: [`${FEW} modules`, times(few)],
        relation: 'the time',
        target: { atMost: 12 },
        records: recordsOf(many),
      }),
    ];
  },
};
