import { TARGETS } from '#shared/targets';
import { c, type Source, toBitcode } from '#tests/support/clang';
import type { App } from '../../common/apps.ts';
import { timeByHand } from '../by-hand.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { checkedBuild, recordsOf } from '../through-service.ts';
import { interleave, times } from '../timing.ts';
import { ninjaApp, renewed } from '../workloads.ts';

const WITH_STDIO = c('#include <stdio.h>\nint main(void) { printf("Hello %d\\n", 42); }');
const WITH_IOSTREAM = c('#include <iostream>\nint main() { std::cout << "Hello " << 42 << std::endl; }', 'main.cpp');

async function helloFrom(source: Source): Promise<App> {
  return { modules: [await toBitcode(source, ['-O2'])], libc: true, stdout: 'Hello 42\n' };
}

export const helloCxx: Row = {
  runs: 9,
  async measure({ caller }, runs) {
    const [inC, inCxx] = [await helloFrom(WITH_STDIO), await helloFrom(WITH_IOSTREAM)];
    // Not timed, since the first such program loads the library.
    const { programs } = await checkedBuild(caller, inCxx);
    const { ours, plain } = await interleave(runs, {
      ours: () => checkedBuild(caller, renewed(inCxx)),
      plain: () => checkedBuild(caller, renewed(inC)),
    });
    return [
      resultOf({
        work: 'A new hello world with <iostream>',
        unit: 'ms',
        ours: times(ours),
        baseline: ['with <stdio.h>', times(plain)],
        relation: 'the time',
        target: { atMost: 3 },
        records: recordsOf(ours),
      }),
      ...TARGETS.map((target) =>
        resultOf({
          work: `Its size, ${target}`,
          unit: 'bytes',
          ours: [programs[target].length],
          target: { under: 550 * 1024 },
        }),
      ),
    ];
  },
};

export const ninja: Row = {
  runs: 3,
  async measure({ toolchain, caller }, runs) {
    const app = await ninjaApp();
    // Not timed, since the first such program loads the library.
    await checkedBuild(caller, renewed(await helloFrom(WITH_IOSTREAM)));
    const { ours, byHand } = await interleave(runs, {
      ours: () => checkedBuild(caller, renewed(app)),
      byHand: () => timeByHand(toolchain, renewed(app)),
    });
    return [
      resultOf({
        work: 'ninja, nothing cached',
        unit: 'ms',
        ours: times(ours),
        baseline: ['by hand', byHand],
        relation: 'faster',
        target: { atLeast: 2.5 },
        records: recordsOf(ours),
      }),
    ];
  },
};
