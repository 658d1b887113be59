import { deepStrictEqual } from 'node:assert';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TARGETS } from '#shared/targets';
import { commandFor } from '../support/programs.ts';
import { hostedCommand } from '../support/wasm-host.ts';
import { packAndTranslate, referenceProgram, runIn, succeed, underEnv, unpackProject } from './build-project.ts';
import type { Project } from './project.ts';
import { runJob } from './run-job.ts';

/** Each step throws if it fails, and may return what is worth saying if it does not. */
type Step = (name: string, project: Project, tree: string) => Promise<string | undefined>;

const FAILED_TEST =
  /^(?:(?:FAIL|ERROR|XPASS): (\S+)$|\s+\d+ - (\S+) \((?!Skipped)|\s*\d+\/\d+ (.+?) +(?:FAIL|TIMEOUT|ERROR) )/gm;

const build: Step = async (_name, project, tree) => {
  if (!existsSync(join(tree, project.program))) await unpackProject(project, tree);
  await succeed(runIn(tree, underEnv(project.build)), 'The build');
  return undefined;
};

const job: Step = async (name, project, tree) => {
  const reference = await referenceProgram(name, project);
  const [expected, complaints] = await runJob(project, reference.slice(0, -project.program.length), () => [reference]);
  if (expected.code !== 0) throw new Error(`The job fails natively: ${complaints}`);
  const programs = await packAndTranslate(project, tree);
  for (const target of TARGETS) {
    if (project.isServer && target === 'wasm') continue;
    const command = commandFor(target, programs[target]);
    const [actual, stderr] = await runJob(project, tree, (env) =>
      target === 'wasm' ? hostedCommand(command.at(-1) ?? '', name, env) : command,
    );
    try {
      deepStrictEqual(actual, expected);
    } catch (error) {
      throw new Error(`On ${target}: ${stderr}${(error as Error).message}`);
    }
  }
  return undefined;
};

const check: Step = async (_name, { check: script, failurePattern = FAILED_TEST, knownFailures = {} }, tree) => {
  if (!script) return 'it has no tests';
  const running = runIn(tree, underEnv(script));
  const { stdout } = await running;
  writeFileSync(join(tree, 'check.log'), stdout);
  const failed = new Set([...stdout.matchAll(failurePattern)].map((match) => match.slice(1).find(Boolean) ?? ''));
  if (failed.size === 0) await succeed(running, 'Its tests');
  const unknown = [...failed].filter((test) => !Object.hasOwn(knownFailures, test));
  if (unknown.length > 0) throw new Error(`Nothing accounts for these failures: ${unknown.join(' ')}`);
  const notes = Object.entries(knownFailures).map(
    ([test, why]) => `${test} ${failed.has(test) ? `fails: ${why}` : 'now passes'}`,
  );
  return notes.join('\n') || undefined;
};

/** In order. The job comes before the project's own tests, which may build the program again with other flags. */
export const STEPS: Record<string, Step> = { build, job, check };
