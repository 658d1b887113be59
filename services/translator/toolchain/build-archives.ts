// Portable bitcode to one static archive for each target, by the same passes as an upload, with a table of its symbols.
import { readFileSync, writeFileSync } from 'node:fs';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { DEFAULT_LIMITS } from '#shared/limits';
import { forEachTarget, type Target } from '#shared/targets';
import type { Definition, Summary } from '../model/summary.ts';
import { isReserved } from '../model/symbol-names.ts';
import { generateCode, type Place, prepareModule } from '../workers/compile-module.ts';
import { Pool } from '../workers/pool.ts';
import type { WorkerSetup } from '../workers/worker-command.ts';
import { runTool } from './run-tool.ts';

export interface ArchiveInputs {
  bitcode: string[];
  /** What clang made for one target: objects, or for Wasm bitcode that is yet to be narrowed. */
  objects?: Partial<Record<Target, string[]>>;
  /** Exceptions pass through it, and a program may replace any of its symbols. */
  unwinds?: boolean;
}

export interface ArchiveOutputs {
  targets: readonly Target[];
  folder: string;
  /** Told the share of the modules that is done. */
  onProgress: (share: number) => void;
}

export type ArchiveTools = Pick<WorkerSetup, 'llvm' | 'helpers'>;

/** The symbols that a member of an archive defines, and those for which it brings in other members. */
export interface Member {
  defines: string[];
  uses: string[];
}

const SYMBOLS_FILE = 'symbols.json';
const MEMBERS_FILE = 'members.json';

export const archiveIn = (dir: string, target: Target): string => join(dir, `${target}.a`);

export async function bitcodeIn(folder: string): Promise<string[]> {
  return (await readdir(folder))
    .filter((name) => name.endsWith('.bc'))
    .sort()
    .map((name) => join(folder, name));
}

export async function readSymbols(folder: string): Promise<Definition[]> {
  return JSON.parse(await readFile(join(folder, SYMBOLS_FILE), 'utf8'));
}

export async function readMembers(folder: string): Promise<Member[]> {
  return JSON.parse(await readFile(join(folder, MEMBERS_FILE), 'utf8'));
}

function asMember({ definitions, references }: Summary): Member {
  return {
    defines: definitions.map(({ name }) => name),
    uses: references.flatMap(({ name, weak }) => (weak ? [] : [name])),
  };
}

function forEachFile<T>(paths: string[], work: (path: string) => Promise<T>): Promise<T[]> {
  return Promise.all(
    paths.map((path) =>
      work(path).catch((cause: Error) => Promise.reject(new Error(`${basename(path)}: ${cause.message}`, { cause }))),
    ),
  );
}

export async function buildArchives(
  { llvm, helpers }: ArchiveTools,
  inputs: ArchiveInputs,
  { targets, folder, onProgress }: ArchiveOutputs,
): Promise<void> {
  const pool = new Pool({ llvm, helpers, limits: DEFAULT_LIMITS, toolchainPaths: [] }, availableParallelism());
  const { signal } = new AbortController();
  const place: Place = { owner: '', job: 0, lane: 'bulk', cancel: signal, kill: signal };

  let done = 0;
  const compileMember = async (path: string): Promise<{ summary: Summary; files: Record<Target, string[]> }> => {
    // Synchronously, or a thousand files would be open at once.
    const prepared = await prepareModule(
      pool,
      { bytes: readFileSync(path), trusted: true, unwinds: inputs.unwinds },
      place,
    );
    const files = await forEachTarget(async (target) => {
      return (await generateCode(pool, prepared, target, place)).map((object, part) => {
        const file = join(folder, `${basename(path, '.bc')}.${part}.${target}.o`);
        writeFileSync(file, object);
        return file;
      });
    }, targets);
    onProgress(++done / inputs.bitcode.length);
    return { summary: prepared.summary, files };
  };
  const narrow = async (path: string): Promise<void> => {
    const task = { kind: 'compile', bytes: readFileSync(path), tailCalls: false, target: 'wasm' } as const;
    writeFileSync(path, await pool.run(task, { ...place, cost: 0 }));
  };
  const [members] = await Promise.all([
    forEachFile(inputs.bitcode, compileMember),
    forEachFile(inputs.objects?.wasm ?? [], narrow),
  ]).finally(() => pool.close(new Error('The toolchain build is over')));

  await forEachTarget(async (target) => {
    const files = [...(inputs.objects?.[target] ?? []), ...members.flatMap((member) => member.files[target])];
    await runTool(llvm.tool('llvm-ar'), ['qcD', archiveIn(folder, target), ...files]);
    await Promise.all(files.map((file) => rm(file)));
  }, targets);
  const symbols = members.flatMap(({ summary }) => summary.definitions).filter(({ name }) => !isReserved(name));
  await writeFile(join(folder, SYMBOLS_FILE), JSON.stringify(symbols));
  await writeFile(join(folder, MEMBERS_FILE), JSON.stringify(members.map(({ summary }) => asMember(summary))));
}
