import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { sha256 } from '#shared/digest';
import { commandFor, onAllTargets, type Programs, runAll, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { forEachTarget } from '../support/targets.ts';
import { sqlite } from '../support/third-party.ts';

const sql = (name) => readFileSync(join(import.meta.dirname, 'sqlite', name));

let programs: Programs;
let native: string;

// With no permission, so that the test also covers the sandbox: the database lives in the private folder.
beforeAll(async () => {
  const modules = await sqlite.modules();
  [programs, native] = await Promise.all([translate(modules, { libc: true }), sqlite.native()]);
}, 600_000);

async function createThenQuery(command) {
  const folder = scratchFolder();
  const database = join(folder, 'weather.db');
  const env = { NE_PRIVATE_DIR: folder };
  const created = await runCommand(command, { args: [database], env, stdin: sql('create.sql') });
  const queried = await runCommand(command, { args: [database], env, stdin: sql('query.sql') });
  return { created, queried, file: await sha256(readFileSync(database)) };
}

test('SQLite creates a database file, and a second run queries it', async () => {
  const expected = await createThenQuery([native]);
  expect(expected.created).toEqual({ code: 0, stdout: '500\n', stderr: '' });
  expect(expected.queried.stdout).toMatch(/^ok\nLima\|1000\|/);
  const outcomes = await forEachTarget((target) => createThenQuery(commandFor(target, programs[target])));
  expect(outcomes).toEqual(onAllTargets(expected));
});

test('SQLite finds a place for its temporary files with no permission and no setting', async () => {
  const stdin = `PRAGMA temp.cache_size = 1;
    CREATE TEMP TABLE spilled AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 5000) SELECT i, zeroblob(200) FROM n;
    SELECT sum(i) FROM spilled;`;
  expect(await runAll(programs, { args: [':memory:'], stdin })).toEqual(
    onAllTargets({ code: 0, stdout: '12502500\n', stderr: '' }),
  );
});

test('SQLite cannot open a database outside its own folders', async () => {
  const outcomes = await forEachTarget((target) =>
    runCommand(commandFor(target, programs[target]), {
      args: ['weather.db'],
      cwd: scratchFolder(),
      stdin: 'SELECT 1;',
    }),
  );
  expect(outcomes).toEqual(onAllTargets({ code: 1, stdout: '', stderr: 'unable to open database file\n' }));
});
