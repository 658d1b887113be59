// One test of the suite. It judges itself, so a native build is made only if it fails here, or prints.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { findLlvm } from '#translator/model/find-llvm';
import { runTool } from '#translator/toolchain/run-tool';
import { CANONICAL_FLAGS, cxxHeaders, libcHeaders } from '#translator/toolchain/sysroot/sysroot';
import { fileOf, type Module, toBitcode } from '../support/clang.ts';
import { type Outcome, type RunOptions, run, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { forEachTarget, TARGETS } from '../support/targets.ts';
import type { SuiteTest } from './read-suite.ts';

/** `unfit` is a test that clang cannot compile, or that fails natively. */
export type Verdict = { kind: 'passed' | 'unfit' } | { kind: 'failed'; details: string };

const SUPPORT = ['testsuite_allocator', 'testsuite_character', 'testsuite_hooks'];
/** The suite's helpers would use System V semaphores, which only tests that fork need. */
const WITHOUT_SEMAPHORES = '#include <bits/c++config.h>\n#undef _GLIBCXX_HAVE_SYS_SEM_H\n';
const PRECOMPILED_DIALECTS = ['-std=gnu++17', '-std=gnu++20'];

export class Checker {
  readonly #suite: string;
  readonly #common: string[];
  readonly #flags: Promise<string[]>;
  readonly #precompiled = new Map<string, Promise<string[]>>();
  #support: Promise<Module[]> | undefined;
  #nativeSupport: Promise<string[]> | undefined;

  constructor(suite: string) {
    this.#suite = suite;
    this.#common = ['-w', `-I${join(suite, 'util')}`, '-DLOCALEDIR="."'];
    this.#flags = Promise.all([cxxHeaders(), libcHeaders({ linuxOnly: true })]).then((all) => [
      ...[...CANONICAL_FLAGS, '-O2', ...this.#common],
      ...all.flatMap(({ flags }) => flags),
    ]);
  }

  async check(test: SuiteTest): Promise<Verdict> {
    const module = await this.#compile(test).catch(() => undefined);
    const outcomes = module ? await this.#runHere(module) : 'It does not compile with our headers.';
    const isSilent = ({ code, stdout, stderr }: Outcome): boolean => code === 0 && stdout + stderr === '';
    if (typeof outcomes !== 'string' && outcomes.every(isSilent)) return { kind: 'passed' };

    const native = await this.#runNatively(test).catch(() => undefined);
    if (native?.code !== 0) return { kind: 'unfit' };
    if (typeof outcomes === 'string') return { kind: 'failed', details: outcomes };
    const differences = outcomes.flatMap(({ code, stdout, stderr }, index) =>
      code === 0 && stdout === native.stdout && stderr === native.stderr
        ? []
        : [
            `${TARGETS[index]}: exit ${code}, ${(stderr || stdout).replaceAll(`${this.#suite}/`, '').trim().slice(0, 300)}`,
          ],
    );
    return differences.length === 0 ? { kind: 'passed' } : { kind: 'failed', details: differences.join('\n') };
  }

  async #compile({ name, dialect, flags, isPlain }: SuiteTest): Promise<Module> {
    const [source, all] = [join(this.#suite, name), [...(await this.#flags), dialect, ...flags]];
    if (!isPlain || !PRECOMPILED_DIALECTS.includes(dialect)) return toBitcode(source, all);
    // The suite's own runs precompile the same header. A name of a test's may still clash with one of the rest.
    if (!this.#precompiled.has(dialect)) this.#precompiled.set(dialect, precompile(all));
    return toBitcode(source, [...all, ...((await this.#precompiled.get(dialect)) ?? [])]).catch(() =>
      toBitcode(source, all),
    );
  }

  /** Or what the translator says, if it refuses. */
  async #runHere(module: Module): Promise<Outcome[] | string> {
    this.#support ??= Promise.all(
      SUPPORT.map(async (name) => {
        const text = `${WITHOUT_SEMAPHORES}#include <${name}.cc>\n`;
        return { ...(await toBitcode({ name: `${name}.cpp`, text }, await this.#flags)), isMember: true };
      }),
    );
    try {
      const programs = await translate([module, ...(await this.#support)], { libc: true, filesystem: true });
      const outcomes = await forEachTarget((target) =>
        this.#withData((options) => run(target, programs[target], options)),
      );
      return TARGETS.map((target) => outcomes[target]);
    } catch (error) {
      if (!(error instanceof NeError)) throw error;
      return error.diagnostics
        .slice(0, 3)
        .map(({ message }) => message)
        .join('\n');
    }
  }

  async #runNatively({ name, dialect, flags }: SuiteTest): Promise<Outcome> {
    const clang = async (...args: string[]): Promise<string> => {
      const output = join(scratchFolder(), 'output');
      await runTool(findLlvm().tool('clang++'), [...this.#common, ...args, '-o', output]);
      return output;
    };
    this.#nativeSupport ??= Promise.all(SUPPORT.map((name) => clang('-c', join(this.#suite, 'util', `${name}.cc`))));
    const inputs = [join(this.#suite, name), ...(await this.#nativeSupport), '-lstdc++fs', '-latomic'];
    const program = await clang('-fuse-ld=lld', dialect, ...flags, ...inputs);
    return this.#withData((options) => runCommand([program], options));
  }

  async #withData(start: (options: RunOptions) => Promise<Outcome>): Promise<Outcome> {
    const cwd = scratchFolder();
    cpSync(join(this.#suite, 'data'), cwd, { recursive: true });
    return start({ cwd, timeoutSeconds: 600 }).finally(() => rmSync(cwd, { recursive: true, force: true }));
  }
}

/** Returns the flags that use it. */
async function precompile(flags: string[]): Promise<string[]> {
  const output = join(scratchFolder(), 'all.pch');
  const header = fileOf({ name: 'all.h', text: '#include <bits/stdc++.h>\n' });
  await runTool(findLlvm().tool('clang'), [
    ...flags,
    '-xc++-header',
    '-fpch-instantiate-templates',
    header,
    '-o',
    output,
  ]);
  return ['-include-pch', output];
}
