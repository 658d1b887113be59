// The baseline: llvm-link, opt -O2, then llc and lld for each target in parallel, and wasm-opt to lower.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MainTarget, TARGETS } from '#shared/targets';
import { run } from '#tests/support/programs';
import { scratchFolder } from '#tests/support/scratch-folder';
import { generateGlue } from '#translator/link/glue';
import * as ir from '#translator/llvm/ir';
import { projectRoot } from '#translator/model/locations';
import { objectName } from '#translator/model/symbol-names';
import { TARGET_TABLE } from '#translator/model/target-table';
import { unifyNames } from '#translator/passes/portable/unify-names';
import { runTool } from '#translator/toolchain/run-tool';
import { archivesFor, type Toolchain } from '#translator/toolchain/toolchain';
import type { App } from '../common/apps.ts';
import { editModule } from '../common/stamp.ts';
import { timed } from './timing.ts';

export interface HandBuild {
  /** All that is on the clock. It rejects if any tool fails. */
  run(): Promise<void>;
  check(): Promise<void>;
}

const WASM_OPT = join(projectRoot, 'node_modules/binaryen/bin/wasm-opt');
const WASM_FEATURES = ['bulk-memory', 'exception-handling', 'mutable-globals', 'sign-ext', 'reference-types'];
const LOWERING = [
  ...[...WASM_FEATURES, 'nontrapping-float-to-int', 'multivalue', 'memory64'].map((name) => `--enable-${name}`),
  '--memory64-lowering',
];

/** The bitcode names its author's CPU, so the other machines' features have to be asked for. */
const LLC_FLAGS: Record<MainTarget, string[]> = {
  wasm: [
    ...['-wasm-enable-sjlj', '-exception-model=wasm', '-wasm-use-legacy-eh=false'],
    `-mattr=${[...WASM_FEATURES, 'nontrapping-fptoint'].map((name) => `+${name}`).join()}`,
  ],
  'x86-64': [],
  arm64: ['-mattr=+neon,+fp-armv8'],
};

const NATIVE = TARGETS.filter((target) => target !== 'wasm');

const ENTRY_SIGNATURE = { result: { shape: 'i32' }, parameters: [{ shape: 'i32' }, { shape: 'ptr' }], variadic: false };

/** The archives know `_setjmp` and `main` by other names. No stock tool renames them, so that is done for free. */
function respell(module: ir.Module): void {
  unifyNames(module);
  const main = ir.findGlobal(module, 'main');
  if (main) ir.setName(main, objectName('main'));
}

/** Lays out the modules and the start-up glue in a new folder, off the clock. */
export function prepareByHand(toolchain: Toolchain, app: App): HandBuild {
  const folder = scratchFolder();
  for (const module of app.modules) writeFileSync(join(folder, module.path), editModule(module, respell).bytes);
  const identity = { uploadHash: '0'.repeat(64), permissions: [] };
  const entry = { name: app.libc ? 'main' : 'ne_core_main', signature: ENTRY_SIGNATURE };
  for (const target of NATIVE) {
    const glue = generateGlue({ ...identity, entry, evenFunctions: [] }, target);
    writeFileSync(join(folder, `glue-${target}.o`), glue);
  }
  const tool = (name: string, ...args: string[]): Promise<string> => runTool(toolchain.llvm.tool(name), args, folder);

  async function compile(target: MainTarget, triple: string): Promise<void> {
    const flags = [`-mtriple=${triple}`, '-O2', '-relocation-model=static', '-filetype=obj', ...LLC_FLAGS[target]];
    await tool('llc', ...flags, 'optimised', '-o', `${target}.o`);
  }

  /** The stock tools keep 64-bit layouts only as wasm64, which our archives are not. So the libraries stay imports. */
  async function finishWasm(): Promise<void> {
    await compile('wasm', 'wasm64-unknown-wasi');
    const roots = ['--no-entry', `--export=${objectName(entry.name)}`, '--allow-undefined'];
    await tool('lld', '-flavor', 'wasm', '-mwasm64', '--strip-all', ...roots, 'wasm.o', '-o', 'wasm');
    await runTool(process.execPath, [WASM_OPT, ...LOWERING, 'wasm', '-o', 'wasm'], folder);
  }

  async function finishNative(target: MainTarget): Promise<void> {
    const { triple, linkerFlags } = TARGET_TABLE[target];
    await compile(target, triple);
    const cxx = app.cxx ? [(await toolchain.cxxLibrary.get()).library, toolchain.unwindingLibc] : [];
    const tables = app.libc ? [...cxx, toolchain.textTables] : [];
    const inputs = [`glue-${target}.o`, `${target}.o`, ...(await archivesFor(toolchain, target, app.libc, tables))];
    const roots = ['--entry=_start', ...(app.libc ? ['--undefined=__ne_libc_start'] : [])];
    // Our C++ library has no unwinder for the stock tools' tables to name.
    if (app.cxx) roots.push('--unresolved-symbols=ignore-all');
    await tool('lld', ...linkerFlags, '--gc-sections', '--strip-all', ...roots, ...inputs, '-o', target);
  }

  return {
    async run() {
      await tool('llvm-link', ...app.modules.map(({ path }) => path), '-o', 'linked');
      await tool('opt', '-O2', 'linked', '-o', 'optimised');
      await Promise.all([finishWasm(), ...NATIVE.map(finishNative)]);
    },
    async check() {
      // Plain retargeting gets variadic calls wrong, so a program that uses libc is built but cannot be run.
      if (app.libc) return;
      for (const target of NATIVE) {
        const { code, stdout } = await run(target, readFileSync(join(folder, target)), app);
        if (code !== 0 || stdout !== app.stdout)
          throw new Error(`The ${target} program that was built by hand is wrong`);
      }
    },
  };
}

export async function timeByHand(toolchain: Toolchain, app: App): Promise<number> {
  const build = prepareByHand(toolchain, app);
  const { ms } = await timed(build.run);
  await build.check();
  return ms;
}
