import { readFileSync } from 'node:fs';

/** Why a test that passes natively cannot here. Each pattern is matched against the test's source. */
const KNOWN_FAILURES: [reason: string, source: RegExp][] = [
  ['it starts a process', /dg-require-fork/],
  ['it is run by root, whom no mode stops, and `geteuid` does not say so', /permissions_are_testable/],
];

export function reasonFor(path: string): string | undefined {
  const source = readFileSync(path, 'latin1');
  return KNOWN_FAILURES.find(([, pattern]) => pattern.test(source))?.[0];
}
