import type { Level, Verdict } from './check-seed.ts';

export interface Plan {
  count: number;
  firstSeed: number;
  jobs: number;
}

export interface Result {
  seed: number;
  level: Level;
  verdict: Verdict;
}

/** Odd seeds are compiled at -O0 and even ones at -O2, so that one seed alone can be run again. */
function levelOf(seed: number): Level {
  return seed % 2 === 1 ? '-O0' : '-O2';
}

/** Checks `count` programs that end. One that does not is replaced by the next unused seed of the same level. */
export async function runSeeds(plan: Plan, check: (seed: number, level: Level) => Promise<Verdict>): Promise<Result[]> {
  const results: Result[] = [];
  const nextSeed = [plan.firstSeed, plan.firstSeed + 1];
  let started = 0;

  const checkOne = async (half: number): Promise<void> => {
    const seed = nextSeed[half] as number;
    nextSeed[half] = seed + 2;
    const level = levelOf(seed);
    const verdict = await check(seed, level);
    results.push({ seed, level, verdict });
    if (verdict.kind === 'endless') await checkOne(half);
  };
  const work = async (): Promise<void> => {
    while (started < plan.count) await checkOne(started++ % 2);
  };
  await Promise.all(Array.from({ length: plan.jobs }, work));
  return results.sort((a, b) => a.seed - b.seed);
}
