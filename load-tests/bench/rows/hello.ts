import { TARGETS } from '#shared/targets';
import { timeByHand } from '../by-hand.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { checkedBuild, recordsOf } from '../through-service.ts';
import { interleave, times } from '../timing.ts';
import { helloApp, renewed } from '../workloads.ts';

export const hello: Row = {
  runs: 9,
  async measure({ toolchain, caller }, runs) {
    const app = await helloApp();
    const { ours, byHand } = await interleave(runs, {
      ours: () => checkedBuild(caller, renewed(app)),
      byHand: () => timeByHand(toolchain, renewed(app)),
    });
    return [
      resultOf({
        work: 'A new hello world',
        unit: 'ms',
        ours: times(ours),
        baseline: ['by hand', byHand],
        relation: 'faster',
        target: { atLeast: 14 },
        records: recordsOf(ours),
      }),
    ];
  },
};

export const size: Row = {
  runs: 1,
  async measure({ caller }) {
    const { programs } = await checkedBuild(caller, await helloApp());
    return TARGETS.map((target) =>
      resultOf({
        work: `Hello world's size, ${target}`,
        unit: 'bytes',
        ours: [programs[target].length],
        target: { under: 16_000 },
      }),
    );
  },
};
