import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { closeCompiler } from '../support/programs.ts';
import { checkSeed, type Level, type Verdict } from './check-seed.ts';
import { type Plan, runSeeds } from './run-seeds.ts';

function positive(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 to 999999999.');
  return Number(text);
}

const plan = new Command('npm run test:csmith --')
  .description('Runs random C programs on all three targets, and compares their checksums with a native build.')
  .option('--count <programs>', 'how many to compare: odd seeds at -O0, even ones at -O2', positive, 500)
  .option('--first-seed <seed>', 'where the seeds start', positive, 1)
  .option('--jobs <number>', 'how many to work on at once', positive, availableParallelism())
  .parse()
  .opts<Plan>();

let compared = 0;

async function checkAndReport(seed: number, level: Level): Promise<Verdict> {
  const verdict = await checkSeed(seed, level);
  if (verdict.kind === 'different') console.log(`Seed ${seed} at ${level} FAILED\n${verdict.details}`);
  if (verdict.kind !== 'endless' && ++compared % 25 === 0) console.log(`${compared} of ${plan.count}`);
  return verdict;
}

const results = await runSeeds(plan, checkAndReport).finally(closeCompiler);
const count = (kind: Verdict['kind'], level?: Level): number =>
  results.filter((result) => result.verdict.kind === kind && (!level || result.level === level)).length;

console.log(
  `Seeds ${plan.firstSeed} to ${results.at(-1)?.seed}; ${count('endless')} replaced for not finishing natively.`,
);
console.log(`The same on all targets: ${count('same', '-O0')} at -O0, ${count('same', '-O2')} at -O2.`);
console.log(`${count('same')} passed, ${count('different')} failed`);
process.exitCode = count('different') === 0 ? 0 : 1;
