import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { baseUrl, count, countOrZero, positive, runToExit } from '../common/command-line.ts';
import { plainTable } from '../common/table.ts';
import { htmlReport } from './html-report.ts';
import { type LoadOptions, runLoad } from './run-load.ts';
import { SCENARIOS } from './scenarios.ts';
import { tablesOf, verdictOf } from './tables.ts';

const option = (flags: string, description: string, parse: (text: string) => unknown): Option =>
  new Option(flags, description).argParser(parse);

const options = new Command('npm run load --')
  .description('Puts a deployment under load, and checks all that it answers. See docs/performance.md.')
  .option('--url <url>', 'the deployment; without it, one is started', baseUrl)
  .addOption(
    option('--token <secrets>', 'with --url: one for each owner, with commas between', (text) => text.split(','))
      .env('NE_TOKEN')
      .default([], 'none'),
  )
  .addOption(option('--translators <count>', 'start the cloud’s shape, with so many', count).conflicts('url'))
  .addOption(option('--owners <count>', 'owners of the service that is started', count).default(1).conflicts('url'))
  .addOption(new Option('--scenario <name>', 'what is sent').choices(Object.keys(SCENARIOS)).default('mix'))
  .option('--modules <count>', 'modules in each app (default: 1 in a new one, 8 in the others)', count)
  .addOption(option('--rate <number>', 'requests a second, whatever the replies', positive).conflicts('concurrency'))
  .option('--concurrency <count>', 'requests at once', count, 2 * availableParallelism())
  .option('--duration <seconds>', 'how long to send for', positive, 20)
  .option('--drain <seconds>', 'how much longer a build may take before it counts as lost', positive, 120)
  .option('--sample <count>', 'builds whose programs are run on all three targets', countOrZero, 10)
  .option('--out <folder>', 'where report.json and report.html go', 'load-report')
  .option('--json', 'print the JSON in place of the tables')
  .parse()
  .opts<LoadOptions & { out: string; json?: true }>();

await runToExit(async () => {
  mkdirSync(options.out, { recursive: true });
  const report = await runLoad(options);
  const [json, page] = [JSON.stringify(report, null, 2), join(options.out, 'report.html')];
  writeFileSync(join(options.out, 'report.json'), json);
  writeFileSync(page, await htmlReport(report));
  const text = [report.description, ...tablesOf(report).map(plainTable), ...report.faults, verdictOf(report)];
  console.log(options.json ? json : text.join('\n\n'));
  console.error(`The plots are in ${page}`);
  return report.passed ? 0 : 1;
});
