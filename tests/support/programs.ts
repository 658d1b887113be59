// Translates modules in this process, and runs the programs on each target.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import { type MainTarget, parseTarget, type Target } from '#shared/targets';
import type { Compilation, CompileRequest, Compiler } from '#translator/compiler/compiler';
import { startCompiler } from '#translator/compiler/start-compiler';
import { TARGET_TABLE } from '#translator/model/target-table';
import type { Module } from './clang.ts';
import { scratchFolder } from './scratch-folder.ts';
import { byTarget, forEachTarget, TARGETS } from './targets.ts';
import { underWine } from './wine.ts';

export type Programs = Record<MainTarget, Uint8Array> & Partial<Record<Target, Uint8Array>>;
export type BuildOptions = Partial<Omit<CompileRequest<Target>, 'modules'>> & {
  /** Short for the one permission that most tests need. */
  filesystem?: boolean;
};

export interface RunOptions {
  args?: string[];
  stdin?: Uint8Array | string;
  /** By default a new empty folder, which is also HOME and TMPDIR. */
  cwd?: string;
  env?: Record<string, string>;
  /** For Wasm; by default the whole file system. */
  preopens?: Record<string, string>;
  timeoutSeconds?: number;
}

export interface Outcome {
  /** The exit code, or 128 plus the signal. A Wasm trap is 1, with its cause in stderr. */
  code: number;
  stdout: string;
  stderr: string;
}

let shared: Promise<Compiler> | undefined;

/** One compiler for the whole process, whose workers end with it. A script must call `closeCompiler` to be able to end. */
export function sharedCompiler(): Promise<Compiler> {
  shared ??= startCompiler();
  return shared;
}

export async function closeCompiler(): Promise<void> {
  const closing = shared;
  shared = undefined;
  await (await closing)?.close();
}

export function requestFor(modules: Module[], options: BuildOptions = {}): CompileRequest<Target> {
  const uploadHash = modules.reduce((hash, { bytes }) => hash.update(bytes), createHash('sha256')).digest('hex');
  const request = {
    uploadHash,
    owner: 'test',
    targets: TARGETS,
    libc: false,
    permissions: options.filesystem ? ['ne_filesystem'] : [],
    functionPointerCasts: false,
    ...options,
  };
  return { ...request, modules: modules.map((module) => ({ owner: request.owner, ...module })) };
}

export async function compileModules(modules: Module[], options?: BuildOptions): Promise<Compilation<Target>> {
  return (await sharedCompiler()).compile(requestFor(modules, options));
}

export async function translate(modules: Module[], options?: BuildOptions): Promise<Programs> {
  const { programs } = await compileModules(modules, options);
  if (!programs) throw new Error('The modules have no entry point');
  return programs;
}

/** The diagnostics of a build that must fail. */
export async function refusal(modules: Module[], options?: BuildOptions): Promise<Diagnostic[]> {
  const outcome = await compileModules(modules, options).catch((error: unknown) => error);
  if (outcome instanceof NeError) return outcome.diagnostics;
  throw outcome instanceof Error ? outcome : new Error('The build was not refused');
}

export function runCommand(command: string[], options: RunOptions = {}): Promise<Outcome> {
  const { args = [], stdin = '', cwd = scratchFolder(), timeoutSeconds = 120 } = options;
  const home = options.cwd ? scratchFolder() : cwd;
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, PWD: cwd, ...options.env };
  const [program = '', ...first] = command;
  const child = spawn(program, [...first, ...args], {
    cwd,
    env,
    timeout: timeoutSeconds * 1000,
    killSignal: 'SIGKILL',
  });
  const [stdout, stderr] = [child.stdout.toArray(), child.stderr.toArray()];
  // A program need not read its input.
  child.stdin.on('error', () => {}).end(stdin);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', async (code, signal) => {
      const [out = '', errors = ''] = (await Promise.all([stdout, stderr])).map((chunks) =>
        Buffer.concat(chunks).toString(),
      );
      resolve({ code: signal ? 128 + constants.signals[signal] : (code ?? 0), stdout: out, stderr: errors });
    });
  });
}

const inSecondEngine = (path: string): string => join(import.meta.dirname, '../second-engine', path);
const WASM_HOST = process.env.NE_TEST_SECOND_ENGINE
  ? [inSecondEngine('node_modules/@oven/bun-linux-x64-baseline/bin/bun'), inSecondEngine('run-wasi.mjs')]
  : [process.execPath, '--no-warnings', join(import.meta.dirname, 'run-wasi.mjs')];

/** Saves the program, and gives the command that runs it on this machine. */
export function commandFor(
  target: Target,
  program: Uint8Array,
  preopens: Record<string, string> = { '/': '/' },
): string[] {
  const file = join(scratchFolder(), target === 'windows-x86-64' ? 'app.exe' : 'app');
  writeFileSync(file, program, { mode: 0o755 });
  if (target === 'wasm') return [...WASM_HOST, JSON.stringify(preopens), file];
  if (target === 'windows-x86-64') return underWine(file);
  return parseTarget(process.arch) === target ? [file] : [`qemu-${TARGET_TABLE[target].triple.split('-')[0]}`, file];
}

export function run(target: Target, program: Uint8Array, options: RunOptions = {}): Promise<Outcome> {
  return runCommand(commandFor(target, program, options.preopens), options);
}

export function runAll(programs: Programs, options?: RunOptions): Promise<Record<Target, Outcome>> {
  return forEachTarget((target) => run(target, programs[target] as Uint8Array, options));
}

/** What `runAll` gives when every target does the same. */
export const onAllTargets = <T>(outcome: T): Record<Target, T> => byTarget(() => outcome);
