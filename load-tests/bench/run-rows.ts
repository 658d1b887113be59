import { availableParallelism, loadavg } from 'node:os';
import { mapFewAtOnce } from '#shared/few-at-once';
import { buildToolchain } from '#translator/toolchain/build-toolchain';
import { pack, smallApps } from '../common/apps.ts';
import { describeHardware } from '../common/hardware.ts';
import { startOwnService } from '../common/own-service.ts';
import type { BenchReport } from './report.ts';
import type { Bench, Row } from './row.ts';
import { busy } from './rows/busy.ts';
import { configure } from './rows/configure.ts';
import { helloCxx, ninja } from './rows/cxx.ts';
import { download } from './rows/download.ts';
import { editRust, editSqlite } from './rows/edits.ts';
import { floor } from './rows/floor.ts';
import { hello, size } from './rows/hello.ts';
import { lua } from './rows/lua.ts';
import { modules } from './rows/modules.ts';
import { runAllocate, runCxx, runLua, runSqlite, runVectors } from './rows/run-time.ts';
import { rust } from './rows/rust.ts';
import { spreadNinja, spreadSqlite } from './rows/spread.ts';
import { sustained } from './rows/sustained.ts';
import { firstRiscv, firstTarget, firstWindows } from './rows/targets.ts';
import { runAllocateInThreads, runXz, wasmThreads } from './rows/threads.ts';
import { zig } from './rows/zig.ts';
import { timeBuild } from './through-service.ts';

export const ROWS = {
  hello,
  size,
  rust,
  sustained,
  lua,
  'first-target': firstTarget,
  'first-windows': firstWindows,
  'first-riscv': firstRiscv,
  'spread-sqlite': spreadSqlite,
  'spread-ninja': spreadNinja,
  'edit-sqlite': editSqlite,
  'edit-rust': editRust,
  ninja,
  floor,
  busy,
  download,
  modules,
  configure,
  'run-lua': runLua,
  'run-sqlite': runSqlite,
  'run-allocate': runAllocate,
  'run-allocate-threads': runAllocateInThreads,
  'run-xz': runXz,
  'wasm-threads': wasmThreads,
  'run-vectors': runVectors,
  'hello-cxx': helloCxx,
  'run-cxx': runCxx,
  zig,
} satisfies Record<string, Row>;

export type RowName = keyof typeof ROWS;

/** Has every worker load LLVM and its linker, as they have in a service that is in use. */
async function warmUp({ caller, smallApps }: Bench): Promise<void> {
  const uploads = Array.from({ length: 8 * availableParallelism() }, () => pack(smallApps.create()));
  await mapFewAtOnce(uploads, 2 * availableParallelism(), (upload) => timeBuild(caller, upload));
}

/** A row that fails is described in `failures`, and the others are still measured. */
export async function runRows(names: RowName[], runs: number | undefined): Promise<BenchReport> {
  const [start, [loadAverage = 0]] = [performance.now(), loadavg()];
  const toolchain = await buildToolchain();
  const service = await startOwnService({ owners: 2 });
  const [token, otherToken] = service.tokens;
  const bench: Bench = {
    toolchain,
    caller: { url: service.url, token },
    stranger: { url: service.url, token: otherToken },
    servicePid: service.pid,
    smallApps: await smallApps(),
  };
  const results: BenchReport['results'] = [];
  const failures: string[] = [];
  for (const [index, row] of names.entries()) {
    console.error(`[${index + 1}/${names.length}] ${row}`);
    try {
      await warmUp(bench);
      for (const result of await ROWS[row].measure(bench, runs ?? ROWS[row].runs)) results.push({ row, ...result });
    } catch (error) {
      failures.push(`The row ${row} failed: ${(error as Error).message}`);
    }
  }
  await service.stop();
  const seconds = (performance.now() - start) / 1000;
  const hardware = describeHardware();
  return { formatVersion: 1, hardware, toolchain: toolchain.id, loadAverage, seconds, results, failures };
}
