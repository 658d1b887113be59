// What the runtime's tests share: their programs, and a folder to run them in.
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Target } from '#shared/targets';
import { toBitcode } from '../support/clang.ts';
import {
  type BuildOptions,
  type Outcome,
  type Programs,
  type RunOptions,
  run,
  translate,
} from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { forEachTarget } from '../support/targets.ts';

export const HASH = '0123456789abcdef'.repeat(4);

/** What a program that checks itself gives when all is well. */
export const PASSED: Outcome = { code: 0, stdout: 'ok\n', stderr: '' };

export const FOLDER_VARIABLES = { NE_PRIVATE_DIR: 'private', NE_TEMP_DIR: 'temporary', NE_FILES_DIR: 'files' };

export const programPath = (name: string): string => join(import.meta.dirname, 'programs', name);

export const emptyFolder = (): string => realpathSync(scratchFolder());

export const lines = (...texts: string[]): string => texts.map((text) => `${text}\n`).join('');

export async function build(name: string, options: BuildOptions = {}, flags: string[] = []): Promise<Programs> {
  return translate([await toBitcode(programPath(name), ['-O1', ...flags])], { uploadHash: HASH, ...options });
}

/** The folder that programs/permissions.c describes. */
export function furnishedFolder(target?: Target): string {
  const folder = emptyFolder();
  for (const name of ['private', 'temporary', 'files/maps', 'private-not'])
    mkdirSync(join(folder, name), { recursive: true });
  const files = {
    'secret.txt': 'secret',
    'files/secret.txt': 'public',
    'files/data.txt': 'data',
    'files/maps/one': '',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  // Wine would hide that it is a link, so there the program makes it.
  if (target !== 'windows-x86-64') symlinkSync('..', join(folder, 'private/out'));
  return folder;
}

/** Runs each target in a furnished folder of its own. */
export function runFurnished(programs: Programs, options: RunOptions = {}): Promise<Record<Target, Outcome>> {
  return forEachTarget((target) =>
    run(target, programs[target], { cwd: furnishedFolder(target), env: FOLDER_VARIABLES, ...options }),
  );
}
