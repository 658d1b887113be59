// A family makes cases of one kind from a seed, and compares all three targets with a native build.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '#shared/targets';
import type { Outcome } from '../support/programs.ts';
import { TARGETS } from '../support/targets.ts';

export interface Finding {
  /** How many cases were compared. */
  cases: number;
  /** Empty if every target did as the native build does. */
  differences: string[];
}

export interface Family {
  /** The same seed gives the same cases. Whatever helps to mend a fault goes into `folder`, which is kept if there is one. */
  check(seed: number, folder: string): Promise<Finding>;
}

const MOST_SHOWN = 10;

const linesOf = ({ stdout, stderr, code }: Outcome): string[] => `${stdout}${stderr}exit code ${code}`.split('\n');

/** For a program that prints a line for each case. */
export function compareLines(native: Outcome, outcomes: Record<Target, Outcome>, folder: string): Finding {
  const expected = linesOf(native);
  if (native.code !== 0)
    return { cases: 0, differences: [`the native build failed: ${expected.slice(-3).join('\n')}`] };
  const differences = TARGETS.flatMap((target) => {
    const lines = linesOf(outcomes[target]);
    const wrong = [...expected.keys()].filter((index) => lines[index] !== expected[index]);
    if (wrong.length === 0 && lines.length === expected.length) return [];
    writeFileSync(join(folder, 'native.out'), expected.join('\n'));
    writeFileSync(join(folder, `${target}.out`), lines.join('\n'));
    const shown = wrong
      .slice(0, MOST_SHOWN)
      .map((index) => `\n  native: ${expected[index]}\n  here:   ${lines[index]}`);
    return [
      `${target} printed ${lines.length} lines, and ${wrong.length} of ${expected.length} differ${shown.join('')}`,
    ];
  });
  return { cases: expected.length - 1, differences };
}
