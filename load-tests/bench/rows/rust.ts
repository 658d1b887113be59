import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TARGETS } from '#shared/targets';
import { fileOf } from '#tests/support/clang';
import { type App, pack } from '../../common/apps.ts';
import { cpuTimeOfProcesses } from '../../common/processes.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { type Build, checked, checkedBuild, recordsOf, timeBuild } from '../through-service.ts';
import { times } from '../timing.ts';
import { renewed } from '../workloads.ts';

/** By plain rustc, so it comes with all of `std`'s backtrace code and debug information. */
export async function rustApp(text: string, stdout: string): Promise<App> {
  const cwd = join(fileOf({ name: 'main.rs', text }), '..');
  const flags = '--edition 2021 -O -C lto=fat -C codegen-units=1 --emit=llvm-bc,link';
  await promisify(execFile)('rustc', [...flags.split(' '), 'main.rs'], { cwd });
  const modules = [{ path: 'main.bc', bytes: readFileSync(join(cwd, 'main.bc')) }];
  return { modules, libc: true, stdout };
}

export const rust: Row = {
  runs: 5,
  async measure({ caller, servicePid }, runs) {
    const app = await rustApp('fn main() { println!("Hello, world!"); }', 'Hello, world!\n');
    // The first program that unwinds may wait for a part of the toolchain.
    const { programs } = await checkedBuild(caller, renewed(app));
    const [builds, cpu]: [Build[], number[]] = [[], []];
    for (let run = 0; run < runs; run++) {
      const upload = pack(renewed(app));
      const before = cpuTimeOfProcesses(servicePid);
      const build = await timeBuild(caller, upload);
      cpu.push(cpuTimeOfProcesses(servicePid) - before);
      builds.push(await checked(caller, app, build));
    }
    return [
      resultOf({
        work: 'A new Rust hello world, in CPU time',
        unit: 'ms',
        ours: cpu,
        target: { under: 5000 },
        beside: [['on the clock', times(builds)]],
        note: TARGETS.map((target) => `${target}: ${Math.round(programs[target].length / 1024)} KiB`).join(', '),
        records: recordsOf(builds),
      }),
    ];
  },
};
