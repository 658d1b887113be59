// The process in which a Wasm program runs. Its arguments are the program's, from argv[0] on.
import { readFileSync, writeSync } from 'node:fs';
import { WASI } from 'node:wasi';
import { hostCalls } from './host-requests.ts';
import type { WasmLaunch } from './launch-wasm.ts';
import type { WasiCalls } from './wasi-guard.ts';

/** What a shell reports for SIGABRT and SIGPIPE. */
const EXIT = { trapped: 134, brokenPipe: 141, notStarted: 125 };
const BROKEN_PIPE = 64;

function stop(code: number, message: string): never {
  writeSync(2, `ne-cloud: error: ${message}\n`);
  process.exit(code);
}

function compile(path: string): WebAssembly.Module {
  try {
    return new WebAssembly.Module(readFileSync(path));
  } catch {
    stop(EXIT.notStarted, `Node ${process.versions.node} cannot load this Wasm program. Use Node 24. [cannot_run]`);
  }
}

function explainTrap(): number | undefined {
  try {
    return (instance.exports.__ne_explain_trap as (() => number) | undefined)?.();
  } catch {
    // Its list of frames has been overwritten.
    return undefined;
  }
}

const { path, env, ...grant }: WasmLaunch = JSON.parse(process.env.NE_WASM_LAUNCH ?? '');
const wasi = new WASI({
  version: 'preview1',
  args: process.argv.slice(2),
  env,
  preopens: Object.fromEntries(grant.preopens.map(({ guest, host }) => [guest, host])),
});
const calls = wasi.wasiImport as WasiCalls;
const imports: WasiCalls = {
  ...hostCalls(calls, grant, () => (instance.exports.memory as WebAssembly.Memory).buffer),
  // Node ignores SIGPIPE, so a program that does not check its writes would outlive `head` for ever.
  fd_write(...args) {
    const error = calls.fd_write?.(...args) ?? 0;
    return error === BROKEN_PIPE ? process.exit(EXIT.brokenPipe) : error;
  },
};
const instance = new WebAssembly.Instance(compile(path), { wasi_snapshot_preview1: imports });
try {
  process.exit(wasi.start(instance));
} catch (error) {
  // A program that was translated with --debug says where it was. If it has done so already, that is why it trapped.
  if (explainTrap() === 0) process.exit(EXIT.trapped);
  stop(EXIT.trapped, `The program trapped: ${(error as Error).message}.`);
}
