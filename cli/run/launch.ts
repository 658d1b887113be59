import { chmodSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { type Ending, runInForeground } from '../child-process.ts';
import type { Runnable } from './app.ts';
import { denialsFile, explainDenial, tellingDenial } from './denials.ts';
import { grantVariables, type Launch } from './launch-request.ts';

/** Runs the program with the app's private folder, its data files, and a temporary folder that lasts for this run. */
export async function launch(app: Runnable, start: Omit<Launch, 'name' | 'folders'>): Promise<Ending> {
  const { program, args, dirs } = start;
  const privateDir = join(app.home, 'private');
  mkdirSync(privateDir, { recursive: true, mode: 0o700 });
  const temporary = mkdtempSync(join(tmpdir(), 'ne-run-'));
  const folders = { NE_PRIVATE_DIR: privateDir, NE_TEMP_DIR: temporary, NE_FILES_DIR: program.filesDir };
  const env = { ...start.env, ...(start.mayUseFiles ? {} : { NE_DENIALS: denialsFile(temporary) }) };
  const sandbox = { NE_SANDBOX: 'require', NE_COPIED_DIR: program.filesDir, ...grantVariables(dirs) };
  const whole = { ...env, ...folders, PWD: process.cwd(), ...sandbox };
  try {
    const ending = await (program.target === 'wasm'
      ? (await import('./launch-wasm.ts')).launchWasm({ ...start, env, name: app.name, folders })
      : runInForeground(program.path, args, { argv0: app.name, env: whole }));
    const denied = tellingDenial(temporary, args, ending.code !== 0);
    if (denied) await explainDenial(denied, dirs.length > 0);
    return ending;
  } finally {
    removeFolder(temporary);
  }
}

/** A program may have left folders that cannot be read or emptied, under names that are not text. */
function openUp(folder: Buffer): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })) {
    if (entry.isDirectory()) openUp(Buffer.concat([folder, Buffer.from(sep), entry.name]));
  }
}

/** Most programs leave it empty, and Node 20 loads a module to remove one that is not. */
function removeFolder(path: string): void {
  try {
    rmdirSync(path);
  } catch {
    if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) openUp(Buffer.from(path));
    rmSync(path, { recursive: true, force: true });
  }
}
