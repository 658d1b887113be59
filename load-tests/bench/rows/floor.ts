import { availableParallelism } from 'node:os';
import { codeGenerationTime, lowered } from '../code-generation.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { checkedBuild, recordsOf } from '../through-service.ts';
import { interleave, times } from '../timing.ts';
import { luaAndSqliteApp, renewed } from '../workloads.ts';

export const floor: Row = {
  runs: 3,
  async measure({ caller }, runs) {
    const app = await luaAndSqliteApp();
    const modules = app.modules.map(lowered);
    const { ours, cpu } = await interleave(runs, {
      ours: () => checkedBuild(caller, renewed(app)),
      cpu: () => codeGenerationTime(modules),
    });
    return [
      resultOf({
        work: 'Lua and SQLite, nothing cached',
        unit: 'ms',
        ours: times(ours),
        baseline: ['the floor', cpu.map((ms) => ms / availableParallelism())],
        relation: 'the time',
        target: { atMost: 1.15 },
        beside: [['code generation on one core', cpu]],
        records: recordsOf(ours),
      }),
    ];
  },
};
