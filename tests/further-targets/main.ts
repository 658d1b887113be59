// Runs the tests of programs, and then Csmith's, on the further targets: those named, or else all of them.
import { spawnSync } from 'node:child_process';
import { FURTHER_TARGETS, TARGETS } from '#shared/targets';

const further = process.argv.length > 2 ? process.argv.slice(2) : FURTHER_TARGETS;
const FOLDERS = [
  'abi',
  'runtime',
  'libc',
  'cxx',
  'threads',
  'sockets',
  'plug-ins',
  'real-programs',
  'further-targets',
  'windows',
];
const tests = ['run', ...FOLDERS.map((folder) => `tests/${folder}/`)];

/** The tests run on the main targets too, since some compare one target with another. */
const ON_ALL = { NE_TEST_TARGETS: [...TARGETS, ...further].join() };
const steps: [string, string[], Record<string, string>][] = [
  ['vitest', tests, ON_ALL],
  ['vitest', tests, { ...ON_ALL, NE_TEST_SLOW: '1' }],
  [process.execPath, ['tests/csmith/main.ts', '--count', '200'], { NE_TEST_TARGETS: further.join() }],
];
for (const [command, args, variables] of steps) {
  const { status } = spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, ...variables } });
  if (status !== 0) process.exitCode = 1;
}
