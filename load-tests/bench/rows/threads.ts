// Programs with threads: against glibc natively, and on Wasm against the same program without them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packAndTranslate, runIn, shell, succeed, underEnv, unpackProject } from '#tests/projects/build-project';
import type { Project } from '#tests/projects/project';
import { PROJECTS } from '#tests/projects/projects';
import { buildNative, c, toBitcode } from '#tests/support/clang';
import { commandFor, runCommand } from '#tests/support/programs';
import { scratchFolder } from '#tests/support/scratch-folder';
import { lua } from '#tests/support/third-party';
import { pack, programPath } from '../../common/apps.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { awaitCompression, timeBuild } from '../through-service.ts';
import { interleave, timed, times } from '../timing.ts';
import { HOST, runTime, textOf } from './run-time.ts';

const WITH_THREADS = ['-O2', '-DTHREADS'];

export const runAllocateInThreads = runTime(
  'allocate.c in two threads',
  async () => ({
    modules: [await toBitcode(programPath('allocate.c'), WITH_THREADS)],
    native: await buildNative([programPath('allocate.c')], WITH_THREADS),
  }),
  1,
);

/** Each run must succeed, and print what the first did. */
function printingAlike(): (command: string[], stdin?: string) => () => Promise<number> {
  let expected: string | undefined;
  return (command, stdin) => async () => {
    const { ms, value } = await timed(() => runCommand(command, { stdin }));
    expected ??= value.stdout;
    if (value.code === 0 && value.stdout === expected && expected) return ms;
    throw new Error(`${command.join(' ')} should have printed ${expected}, but gave ${JSON.stringify(value)}`);
  };
}

export const runXz: Row = {
  runs: 5,
  async measure({ toolchain }, runs) {
    const project = PROJECTS.xz as Project;
    const build = './configure --disable-shared --disable-nls && make -C src/liblzma && make -C src/xz';
    const [ours, theirs, input] = ['ours', 'theirs', 'input'].map((name) => join(scratchFolder(), name)) as [
      string,
      string,
      string,
    ];
    await Promise.all([ours, theirs].map((tree) => unpackProject(project, tree)));
    await succeed(runIn(ours, underEnv(build)), 'The build');
    await succeed(runIn(theirs, shell(build), { CC: toolchain.llvm.tool('clang') }), 'The native build');
    const programs = await packAndTranslate(project, ours);
    writeFileSync(
      input,
      Array.from({ length: 600_000 }, (_, line) => `${line} ${(line ** 2 % 100_003).toString(36)}\n`).join(''),
    );

    const running = printingAlike();
    const packing = (command: string[]) =>
      running(['sh', '-c', '"$@" -T2 -6 --block-size=1MiB <"$0" | cksum', input, ...command]);
    const samples = await interleave(runs, {
      native: packing([join(theirs, project.program)]),
      ours: packing(commandFor(HOST, programs[HOST])),
      wasm: packing(commandFor('wasm', programs.wasm)),
    });
    return [
      resultOf({
        work: `Running xz -T2 on ${HOST}`,
        unit: 'ms',
        ours: samples.ours,
        baseline: ['clang -O2', samples.native],
        relation: 'the time',
        target: { atMost: 1.1 },
        beside: [['Wasm', samples.wasm]],
      }),
    ];
  },
};

/** Lua is the worst case: nearly every function can reach a call through a pointer, and so perhaps a wait. */
export const wasmThreads: Row = {
  runs: 3,
  async measure({ caller }, runs) {
    const modules = await lua.modules();
    const building = (statement: string) => async () => {
      const text = `#include <pthread.h>
        static void *idle(void *none) { return 0; }
        volatile double fresh = ${Math.random()};
        __attribute__((constructor)) static void begin(void) { pthread_t thread; ${statement} }`;
      const extra = await toBitcode(c(text, 'extra.c'), ['-O2']);
      const build = await timeBuild(caller, pack({ modules: [...modules, extra], libc: true, stdout: '' }));
      await awaitCompression(caller, build.upload);
      return build;
    };
    const contenders = {
      alone: building(''),
      threads: building('pthread_create(&thread, 0, idle, 0); pthread_join(thread, 0);'),
    };
    const [alone, threads] = [(await contenders.alone()).programs.wasm, (await contenders.threads()).programs.wasm];
    const builds = await interleave(runs, contenders);
    const running = printingAlike();
    const working = (program: Uint8Array) => running([...commandFor('wasm', program), '-'], textOf('work.lua'));
    const ran = await interleave(runs, { alone: working(alone), threads: working(threads) });
    const compared = (work: string, unit: string, ours: number[], without: number[]) =>
      resultOf({ work, unit, ours, baseline: ['without', without], relation: unit === 'ms' ? 'the time' : undefined });
    return [
      compared('Lua with a thread: its size on Wasm', 'bytes', [threads.length], [alone.length]),
      compared('Lua with a thread: building it from cached modules', 'ms', times(builds.threads), times(builds.alone)),
      compared('Lua with a thread: running it on Wasm', 'ms', ran.threads, ran.alone),
    ];
  },
};
