// A program that is one large module, built cold and then again after a small edit to its source.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '#shared/digest';
import { c, toBitcode } from '#tests/support/clang';
import { sqlite } from '#tests/support/third-party';
import { buildOnce } from '#translator/toolchain/build-once';
import { type App, programPath } from '../../common/apps.ts';
import { newStamp } from '../../common/stamp.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { type Build, checkedBuild, recordsOf } from '../through-service.ts';
import { times } from '../timing.ts';
import { renewed, sqliteApp } from '../workloads.ts';
import { rustApp } from './rust.ts';

type Versions = [before: App, after: App];

function edited(text: string, from: string, to: string): string {
  if (!text.includes(from)) throw new Error(`The source no longer has ${from}`);
  return text.replace(from, to);
}

/** `typeof` gets a branch, a call and a string more. */
async function sqliteVersions(): Promise<Versions> {
  const before = await sqliteApp();
  const result = 'sqlite3_result_text(context, azType[i], -1, SQLITE_STATIC);';
  const text = edited(
    readFileSync((await sqlite.sources()).library[0] as string, 'latin1'),
    result,
    `if (i == 0) sqlite3_result_text(context, sqlite3_mprintf("%d bits", 64), -1, sqlite3_free); else ${result}`,
  );
  const path = 'sqlite3.bc';
  const key = await sha256(Buffer.concat([Buffer.from(text), ...before.modules.map(({ bytes }) => bytes)]));
  const folder = await buildOnce('sqlite-edited', key.slice(0, 16), async (into) => {
    writeFileSync(join(into, path), (await toBitcode(c(text, 'sqlite3.c'), ['-O2'])).bytes);
  });
  const bytes = readFileSync(join(folder, path));
  const modules = before.modules.map((module) => (module.path === path ? { path, bytes } : module));
  return [before, { ...before, modules, stdin: 'select typeof(6 * 7)', stdout: '64 bits\n' }];
}

async function rustVersions(): Promise<Versions> {
  const text = readFileSync(programPath('words.rs'), 'utf8');
  const changed = edited(text, '"{total} words"', '"{total} words, {} different", counts.len()');
  const [stdin, shares] = ['a b a c', '50.0% a\n25.0% b c\n'];
  return [
    { ...(await rustApp(text, `${shares}4 words\n`)), stdin },
    { ...(await rustApp(changed, `${shares}4 words, 3 different\n`)), stdin },
  ];
}

const afterEdit = (work: string, atLeast: number, versions: () => Promise<Versions>, runs: number): Row => ({
  runs,
  async measure({ caller }, runs) {
    const [before, after] = await versions();
    const [cold, warm]: [Build[], Build[]] = [[], []];
    for (let run = 0; run < runs; run++) {
      const stamp = newStamp();
      cold.push(await checkedBuild(caller, renewed(before, stamp)));
      warm.push(await checkedBuild(caller, renewed(after, stamp), 1));
    }
    return [
      resultOf({
        work,
        unit: 'ms',
        ours: times(warm),
        baseline: ['its cold build', times(cold)],
        relation: 'faster',
        target: { atLeast },
        records: recordsOf(warm),
      }),
    ];
  },
});

export const editSqlite: Row = afterEdit('SQLite, one function changed', 6, sqliteVersions, 3);
export const editRust: Row = afterEdit('A Rust program, one line changed', 4, rustVersions, 5);
