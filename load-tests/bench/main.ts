import { Command, InvalidArgumentError, Option } from 'commander';
import { count, runToExit } from '../common/command-line.ts';
import { markdownTable, plainTable } from '../common/table.ts';
import { renderReport } from './report.ts';
import { ROWS, type RowName, runRows } from './run-rows.ts';

const NAMES = Object.keys(ROWS) as RowName[];

function rowNames(text: string): RowName[] {
  const names = text.split(',').map((name) => name.trim() as RowName);
  if (!names.every((name) => NAMES.includes(name))) throw new InvalidArgumentError(`The rows are ${NAMES.join(', ')}.`);
  return names;
}

const options = new Command('npm run bench --')
  .description('Measures ne-cloud side by side with the stock tools. See docs/performance.md.')
  .option('--only <rows>', `some of ${NAMES.join(', ')}, with commas between`, rowNames)
  .option('--runs <count>', 'repetitions of each row, in place of its own number', count)
  .option('--zig', 'also compare with zig cc, which is installed into the cache folder')
  .option('--json', 'print JSON, with every sample')
  .addOption(new Option('--markdown', 'print Markdown tables').conflicts('json'))
  .parse()
  .opts<{ only?: RowName[]; runs?: number; zig?: true; json?: true; markdown?: true }>();

await runToExit(async () => {
  const names = new Set(options.only ?? NAMES.filter((name) => name !== 'zig'));
  if (options.zig) names.add('zig');
  const report = await runRows([...names], options.runs);
  const table = options.markdown ? markdownTable : plainTable;
  console.log(options.json ? JSON.stringify(report, null, 2) : renderReport(report, table));
  for (const failure of report.failures) console.error(failure);
  return report.failures.length > 0 ? 1 : 0;
});
