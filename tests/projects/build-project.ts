import { cpSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { byTarget } from '#shared/targets';
import { cacheDir, projectRoot } from '#translator/model/locations';
import { buildOnce } from '#translator/toolchain/build-once';
import { fetchDebianSource, unpackTarball } from '#translator/toolchain/debian-source';
import { digestInputs } from '#translator/toolchain/digest-inputs';
import { COMMAND } from '../cli/command.ts';
import { type Outcome, type Programs, runCommand } from '../support/programs.ts';
import { requirePackages } from '../support/require-packages.ts';
import type { Project } from './project.ts';

const [SHOWN_LINES, SHOWN_COLUMNS] = [30, 200];

export function runIn(folder: string, command: string[], env: Record<string, string> = {}): Promise<Outcome> {
  const inherited = { ...process.env, PWD: folder, LC_ALL: 'C', ...env } as Record<string, string>;
  return runCommand(command, { cwd: folder, env: inherited, timeoutSeconds: 3600 });
}

export const shell = (script: string): string[] => ['sh', '-ec', `exec 2>&1\n${script}`];
export const underEnv = (script: string): string[] => [...COMMAND, 'env', ...shell(script)];

export async function succeed(running: Promise<Outcome>, what: string): Promise<string> {
  const { code, stdout, stderr } = await running;
  if (code === 0) return stdout;
  const lines = (stdout + stderr).split('\n').slice(-SHOWN_LINES);
  throw new Error(`${what} exited with ${code}:\n${lines.map((line) => line.slice(0, SHOWN_COLUMNS)).join('\n')}`);
}

export async function unpackProject({ source }: Project, folder: string): Promise<void> {
  if ('folder' in source) {
    requirePackages(source.packages);
    cpSync(join(projectRoot, source.folder), folder, { recursive: true });
  } else await unpackTarball(await fetchDebianSource(source, join(cacheDir(), 'downloads')), folder);
}

const filesIn = (folder: string): string[] => globSync(`${folder}/**/*.{rs,toml,c}`, { cwd: projectRoot }).sort();

/** The path of the program as the host's compiler builds it. The tree is kept, for its shared libraries. */
export async function referenceProgram(name: string, project: Project): Promise<string> {
  const { source, build } = project;
  const digest =
    'folder' in source ? digestInputs(filesIn(source.folder), build) : digestInputs([], source.sha256, build);
  const tree = join(cacheDir(), 'projects', `${name}-native-${digest}`);
  // In its final place, since build systems write that into what they make.
  await buildOnce(`${name}-reference`, digestInputs([], tree), async () => {
    await unpackProject(project, tree);
    await succeed(runIn(tree, shell(project.build), { CFLAGS: '-O0', CXXFLAGS: '-O0' }), 'The native build');
  });
  return join(tree, project.program);
}

export async function packAndTranslate(
  { program, isServer, plugIns = [], packing = [program, ...plugIns] }: Project,
  tree: string,
): Promise<Programs> {
  const ne = (...args: string[]): Promise<string> =>
    succeed(runIn(tree, [...COMMAND, '--json', ...args]), args[0] ?? '');
  await ne(
    'build',
    '-m',
    join(import.meta.dirname, isServer ? 'server.yaml' : 'manifest.yaml'),
    '-o',
    'packed.ne',
    ...packing,
  );
  const { artifacts } = JSON.parse(await ne('translate', 'packed.ne', '-o', 'translated'));
  return byTarget((target) => readFileSync(join(tree, artifacts[target].path)));
}
