// The same program at opt-level 0, and with panic=abort, is in `npm run test:projects`.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { TARGETS } from '#shared/targets';
import { newUser } from '../cli/command.ts';
import { commandFor, runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { hostedCommand } from '../support/wasm-host.ts';

const source = join(import.meta.dirname, 'program', 'main.rs');
const native = join(scratchFolder(), 'native');
const programs = {};

beforeAll(async () => {
  const user = newUser();
  await user.json(['build', source, '-m', join(source, '../manifest.yaml')], { timeoutSeconds: 300 });
  const { artifacts } = await user.json(['translate', 'main.ne'], { timeoutSeconds: 300 });
  for (const target of TARGETS) programs[target] = readFileSync(join(user.folder, artifacts[target].path));
  execFileSync('rustc', ['--edition', '2021', 'main.rs', '-o', native], { cwd: join(source, '..') });
}, 600_000);

async function run(target, args, variables = {}) {
  const cwd = scratchFolder();
  const env = { PWD: cwd, GREETING: 'grüß dich', ...variables };
  const command = target === 'native' ? [native] : commandFor(target, programs[target]);
  const hosted = target === 'wasm' ? hostedCommand(command.at(-1), 'app', env) : command;
  const outcome = await runCommand(hosted, { args, cwd, env, stdin: 'first\nsecond\n' });
  // The thread's number, and the frames that only a native build has.
  return { ...outcome, stderr: outcome.stderr.replace(/ \(\d+\) /g, ' ').replace(/^ +(\d+:|at ).*\n/gm, '') };
}

describe.each(TARGETS)('on %s', (target) => {
  test.for([
    ['data files surroundings unwinding waiting -- é', 0],
    ['threads threads threads', 0],
    ['code', 7],
    ['error', 1],
    ['exit', 9],
    ['panic', 101],
  ] as const)('"%s" goes as in a native build, and ends with %i', async ([words, code]) => {
    const expected = await run('native', words.split(' '));
    expect(expected.code).toBe(code);
    expect(await run(target, words.split(' '))).toEqual(expected);
  });

  test('RUST_BACKTRACE=1 gives a panic an empty backtrace', async () => {
    const [actual, expected] = await Promise.all(
      [target, 'native'].map((each) => run(each, ['panic'], { RUST_BACKTRACE: '1' })),
    );
    expect(actual).toEqual(expected);
    expect(actual.stderr).toContain('stack backtrace:');
    expect(Buffer.from(programs[target]).includes('.debug_info')).toBe(false);
  });

  test.for([
    ['border', 'panic in a function that cannot unwind'],
    ['deadlock', 'deadlock'],
  ])('%s aborts, and runs no destructor', async ([ending, message]) => {
    expect(await run(target, [ending])).toEqual({ code: 134, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('what no program can do gives std’s ordinary errors', async () => {
    expect((await run(target, ['unavailable'])).stdout.split('\n').slice(0, 5)).toEqual([
      'process: Err(Unsupported)',
      'with fork: Err(Unsupported)',
      'socket: true',
      'avx2: false',
      'unsupported backtrace',
    ]);
  });
});
