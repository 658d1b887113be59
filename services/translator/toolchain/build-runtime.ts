import { join } from 'node:path';
import { byTarget } from '#shared/targets';
import type { Llvm } from '../model/find-llvm.ts';
import { projectRoot } from '../model/locations.ts';
import type { Definition } from '../model/summary.ts';
import { TARGET_TABLE } from '../model/target-table.ts';
import type { ArchiveInputs } from './build-archives.ts';
import { sourceFiles } from './digest-inputs.ts';
import type { Workplace } from './library.ts';
import { onAllCores } from './on-all-cores.ts';
import { runTool } from './run-tool.ts';

export const RUNTIME_SOURCES = 'runtime';

const FLAGS = [
  ...[
    '-O2',
    '-ffreestanding',
    '-fno-builtin',
    '-fno-stack-protector',
    '-ffp-contract=off',
    '-nostdlibinc',
    '-fno-ident',
  ],
  ...['-ffunction-sections', '-fdata-sections', '-fno-asynchronous-unwind-tables', '-fno-unwind-tables'],
  ...['-Ipackages', `-I${RUNTIME_SOURCES}`, '-c'],
];
/** Every native program carries these, and they run once or leave the work to the system. */
const KEPT_SMALL = /program\/life\.c$|linux\/(start|landlock|seccomp)\.c$|\/windows\/(?!arithmetic)/;
const PORTABLE_FLAGS = ['--target=x86_64-linux-gnu', '-mlong-double-64', '-fno-pic', '-emit-llvm'];

function declared(name: string, result: string, ...parameters: string[]): Definition {
  const slots = parameters.map((shape) => ({ shape }));
  return { name, strength: 'weak', signature: { result: { shape: result }, parameters: slots, variadic: false } };
}

/** What uploads may call of the code that is written for each platform, and so has no summary. */
export const PLATFORM_SYMBOLS: Definition[] = [
  declared('memcpy', 'ptr', 'ptr', 'ptr', 'i64'),
  declared('memmove', 'ptr', 'ptr', 'ptr', 'i64'),
  declared('memset', 'ptr', 'ptr', 'i32', 'i64'),
  declared('memcmp', 'i32', 'ptr', 'ptr', 'i64'),
  declared('bcmp', 'i32', 'ptr', 'ptr', 'i64'),
  declared('strlen', 'i64', 'ptr'),
  declared('setjmp', 'i32', 'ptr'),
  declared('longjmp', 'void', 'ptr', 'i32'),
];

export async function compileRuntime(llvm: Llvm, { targets, scratch }: Workplace): Promise<ArchiveInputs> {
  const commands: string[][] = [];
  const plan = (part: string, flags: string[], suffix: string): string[] =>
    sourceFiles(`${RUNTIME_SOURCES}/${part}`)
      .filter((file) => file.endsWith('.c'))
      .map((file) => {
        const output = join(scratch, file.slice(RUNTIME_SOURCES.length + 1, -2).replaceAll('/', '-') + suffix);
        commands.push([...FLAGS, ...flags, ...(KEPT_SMALL.test(file) ? ['-Oz'] : []), file, '-o', output]);
        return output;
      });

  const bitcode = plan('portable', PORTABLE_FLAGS, '.bc');
  const objects = byTarget((target) => {
    const { triple, platform, platformFlags } = TARGET_TABLE[target];
    return platform.flatMap((part) => plan(part, [`--target=${triple}`, ...platformFlags], `.${target}.o`));
  }, targets);
  await onAllCores(commands, (args) => runTool(llvm.tool('clang'), args, projectRoot));
  return { bitcode, objects };
}
