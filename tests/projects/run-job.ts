import { hash } from 'node:crypto';
import { cpSync, lstatSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { forShell } from '#cli/tools/kit-files';
import { freePort } from '#edge/rehearsal/free-port';
import { projectRoot } from '#translator/model/locations';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import type { Project } from './project.ts';

export interface JobResult {
  code: number;
  stdout: string;
  /** The mode and digest of each, and whether it has the samples' time. */
  files: Record<string, string>;
}

type JobVariables = Record<'PWD' | 'LC_ALL' | 'TZ', string>;

const SAMPLE_TIME = 1_234_567_890;

function samples(): Record<string, Uint8Array> {
  const pages = ['api', 'operators/operations', 'authors/runtime', 'errors'].map((name) =>
    readFileSync(join(projectRoot, `docs/${name}.md`)),
  );
  const noise = Array.from({ length: 600 }, (_, index) => hash('sha256', String(index % 450), 'buffer'));
  return { text: Buffer.concat(pages), binary: Buffer.concat([...noise, Buffer.alloc(9000), ...noise.toReversed()]) };
}

function describeFiles(folder: string): JobResult['files'] {
  const described = readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((path) => {
    const stats = lstatSync(join(folder, path));
    if (!stats.isFile()) return [];
    const age = stats.mtimeMs === SAMPLE_TIME * 1000 ? 'old' : 'new';
    return [[path, `${(stats.mode & 0o7777).toString(8)} ${age} ${hash('sha256', readFileSync(join(folder, path)))}`]];
  });
  return Object.fromEntries(described.sort());
}

/** Standard error is returned apart: it holds the program's name, so it is shown but not compared. */
export async function runJob(
  { job, files, plugIns = [] }: Project,
  tree: string,
  commandIn: (env: JobVariables) => string[],
): Promise<[JobResult, stderr: string]> {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries({ ...samples(), ...files })) {
    writeFileSync(join(folder, name), contents, { mode: 0o640 });
    utimesSync(join(folder, name), SAMPLE_TIME, SAMPLE_TIME);
  }
  for (const path of plugIns) cpSync(join(tree, path), join(folder, path));
  const variables = { PWD: folder, LC_ALL: 'C', TZ: 'UTC0' };
  const command = commandIn(variables);
  const start = `${command.map(forShell).join(' ')} "$@"`;
  const serve = `serve() { ${start} >&2 & trap "kill $!; wait" EXIT; }; PORT=${await freePort()}`;
  const script = `app() { ${start}; }\n${serve}\n${job}`;
  // A build that has not been installed may not say where its shared libraries are.
  const env = { ...variables, LD_LIBRARY_PATH: dirname(command[0] ?? '') };
  const { code, stdout, stderr } = await runCommand(['sh', '-ec', script], { cwd: folder, env, timeoutSeconds: 600 });
  for (const path of plugIns) rmSync(join(folder, path));
  return [{ code, stdout, files: describeFiles(folder) }, stderr];
}
