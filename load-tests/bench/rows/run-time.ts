// How fast the translated programs are. The clock covers the whole process, which for Wasm includes starting Node.
import { readFileSync } from 'node:fs';
import { buildNative, toBitcode } from '#tests/support/clang';
import { commandFor, runCommand } from '#tests/support/programs';
import { lua, sqlite, type ThirdParty } from '#tests/support/third-party';
import { type App, pack, programPath } from '../../common/apps.ts';
import { buildDirectly, LUA_WASI_FLAGS, SQLITE_WASI_FLAGS } from '../direct-wasm.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { awaitCompression, timeBuild } from '../through-service.ts';
import { interleave, timed } from '../timing.ts';

type Workload = Pick<App, 'modules' | 'args' | 'stdin'> & {
  native: string;
  /** The same program, built for wasm32. */
  direct?: Uint8Array;
};

export const HOST = process.arch === 'arm64' ? 'arm64' : 'x86-64';

export function runTime(name: string, prepare: () => Promise<Workload>, atMost = 1.05): Row {
  return {
    runs: 5,
    async measure({ caller }, runs) {
      const { native, direct, modules, ...input } = await prepare();
      const { stdout } = await runCommand([native], input);
      const { programs, upload } = await timeBuild(caller, pack({ modules, libc: true, stdout }));
      await awaitCompression(caller, upload);
      const running = (command: string[]) => async (): Promise<number> => {
        const { ms, value } = await timed(() => runCommand(command, input));
        if (value.code === 0 && value.stdout === stdout && stdout) return ms;
        throw new Error(`${name} printed ${JSON.stringify(stdout)} natively, but gave ${JSON.stringify(value)}`);
      };
      const samples = await interleave(runs, {
        ours: running(commandFor(HOST, programs[HOST])),
        native: running([native]),
        wasm: running(commandFor('wasm', programs.wasm)),
        direct: direct ? running(commandFor('wasm', direct)) : async (): Promise<number> => 0,
      });
      const onWasm = resultOf({
        work: `Running ${name} on Wasm`,
        unit: 'ms',
        ours: samples.wasm,
        baseline: ['clang -O2 for wasm32', samples.direct],
        relation: 'the time',
        target: { atMost: 1.15 },
      });
      return [
        resultOf({
          work: `Running ${name} on ${HOST}`,
          unit: 'ms',
          ours: samples.ours,
          baseline: ['clang -O2', samples.native],
          relation: 'the time',
          target: { atMost },
          beside: direct ? [] : [['Wasm', samples.wasm]],
        }),
        ...(direct ? [onWasm] : []),
      ];
    },
  };
}

export const textOf = (name: string): string => readFileSync(programPath(name), 'utf8');

async function directly(program: ThirdParty, flags: string[], ...more: string[]): Promise<Uint8Array> {
  const { main, library, includeDir } = await program.sources();
  return buildDirectly([main, ...library, ...more], [`-I${includeDir}`, ...flags]);
}

export const runLua = runTime('Lua', async () => ({
  modules: await lua.modules(),
  native: await lua.native(),
  direct: await directly(lua, LUA_WASI_FLAGS, programPath('absent-on-wasi.c')),
  args: ['-'],
  stdin: textOf('work.lua'),
}));

export const runSqlite = runTime('SQLite', async () => ({
  modules: await sqlite.modules(),
  native: await sqlite.native(),
  direct: await directly(sqlite, SQLITE_WASI_FLAGS),
  args: [':memory:'],
  stdin: textOf('work.sql'),
}));

export const runAllocate = runTime('allocate.c', async () => ({
  modules: [await toBitcode(programPath('allocate.c'), ['-O2'])],
  native: await buildNative([programPath('allocate.c')], ['-O2']),
}));

export const runVectors = runTime('vectors.c', async () => ({
  modules: [await toBitcode(programPath('vectors.c'), ['-O2'])],
  native: await buildNative([programPath('vectors.c')], ['-O2', '-ffp-contract=off']),
  direct: await buildDirectly([programPath('vectors.c')], ['-msimd128']),
}));

export const runCxx = runTime('objects.cpp', async () => ({
  modules: [await toBitcode(programPath('objects.cpp'), ['-O2'])],
  native: await buildNative([programPath('objects.cpp')], ['-O2']),
}));
