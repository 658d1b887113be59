import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { startCompiler } from '#translator/compiler/start-compiler';
import { luaAndSqliteApp, luaApp, ninjaApp, renewed } from '../bench/workloads.ts';
import { runToExit } from '../common/command-line.ts';
import { describeHardware } from '../common/hardware.ts';
import { figure, markdownTable, plainTable } from '../common/table.ts';
import { ASSUMED } from './assumptions.ts';
import { measureTrace } from './measure-trace.ts';
import type { Fleet } from './model-cloud.ts';
import { simulate } from './simulate.ts';
import { multiplied, type Trace } from './trace.ts';

const FLEETS: Fleet[] = [
  { translators: 1, isWarm: true },
  ...[true, false].flatMap((isWarm) => [10, 100].map((translators) => ({ translators, isWarm }))),
];
/** For a program far larger than any that the benchmark has. */
const TIMES = 20;

const options = new Command('npm run simulate --')
  .description('Simulates one large build on fleets of Lambda functions, from piece times measured here.')
  .option('--traces <file>', 'keep the measurements in this file, and use them again if it exists')
  .option('--markdown', 'print a Markdown table')
  .parse()
  .opts<{ traces?: string; markdown?: true }>();

async function measure(): Promise<{ hardware: string; traces: Trace[] }> {
  if (options.traces && existsSync(options.traces)) return JSON.parse(readFileSync(options.traces, 'utf8'));
  const compiler = await startCompiler({ workers: 1, alone: true });
  try {
    // So that the worker has loaded all that it needs.
    await measureTrace(compiler, 'Lua', renewed(await luaApp()));
    const traces = [
      await measureTrace(compiler, 'Lua with SQLite', await luaAndSqliteApp()),
      await measureTrace(compiler, 'ninja', await ninjaApp()),
    ];
    const measured = { hardware: describeHardware(), traces };
    if (options.traces) writeFileSync(options.traces, JSON.stringify(measured));
    return measured;
  } finally {
    await compiler.close();
  }
}

await runToExit(async () => {
  const { hardware, traces } = await measure();
  const rows = [['Program', 'Translators', 'Seconds', 'Cents', 'Pieces by helpers', 'Most helpers', 'Limited by']];
  for (const trace of [...traces, multiplied(traces.at(-1) as Trace, TIMES)]) {
    for (const fleet of FLEETS) {
      const { seconds, dollars, spread, limit } = await simulate(trace, fleet);
      const translators = `${fleet.translators}${fleet.isWarm ? '' : ', cold'}`;
      const helped = `${spread?.helped ?? 0} of ${trace.pieces.length}`;
      rows.push([
        trace.name,
        translators,
        figure(seconds),
        figure(100 * dollars),
        helped,
        `${spread?.helpers ?? 0}`,
        limit,
      ]);
    }
  }
  console.log(`A simulation. The pieces were measured on ${hardware}, and this is assumed:`, ASSUMED, '\n');
  console.log((options.markdown ? markdownTable : plainTable)(rows));
  return 0;
});
