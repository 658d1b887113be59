import { descriptorCalls, RIGHT } from './descriptor-calls.ts';
import { ERRNO, Refusal } from './errno.ts';
import { FileExchange } from './file-exchange.ts';
import { FOLDERS } from './folders.ts';
import { GuestMemory } from './guest-memory.ts';
import type { Calls, Machine } from './machine.ts';
import type { RunEnding, RunEvent, RunRequest } from './messages.ts';
import { mountBundle } from './mount-bundle.ts';
import { pathCalls } from './path-calls.ts';
import { Exit, processCalls } from './process-calls.ts';
import { Terminal } from './terminal.ts';

type Argument = number | bigint;

/** After these the page hears of written files, so that a program need not end to give one back. */
const MAY_FINISH_A_FILE = ['fd_close', 'fd_sync', 'path_rename', 'path_unlink_file', 'poll_oneoff'];

/** Runs a bundle's program to its end, on a WASI of the calls that the runtime makes. It holds the thread meanwhile. */
export async function runProgram(request: RunRequest, send: (event: RunEvent) => void): Promise<RunEnding> {
  let start: () => void;
  try {
    start = await load(request, send);
  } catch (error) {
    return { type: 'unstartable', reason: reasonOf(error) };
  }
  send({ type: 'started' });
  try {
    start();
    return { type: 'exited', code: 0 };
  } catch (error) {
    return error instanceof Exit ? { type: 'exited', code: error.code } : { type: 'trapped', reason: reasonOf(error) };
  }
}

async function load(request: RunRequest, send: (event: RunEvent) => void): Promise<() => void> {
  const { disk, root, program } = mountBundle(request.bundle);
  const files = new FileExchange({ disk, root }, request, send);
  const reportFiles = (): void => files.report({ atOnce: true });
  const machine: Machine = {
    args: ['app', ...request.args],
    variables: Object.entries(FOLDERS).map(([name, path]) => `${name}=${path}`),
    memory: new GuestMemory(() => exports.memory as WebAssembly.Memory),
    disk,
    terminal: new Terminal(request, send, reportFiles),
    descriptors: [
      { stream: 'stdin' },
      { stream: 'stdout' },
      { stream: 'stderr' },
      { node: root, rights: RIGHT.read, append: false, position: 0, preopenedAs: '/', release: disk.hold(root) },
    ],
  };
  const calls = wasiCalls(machine);
  const module = await WebAssembly.compile(program);
  const imports = WebAssembly.Module.imports(module).map(({ name }) => [
    name,
    asImport(calls[name], files, MAY_FINISH_A_FILE.includes(name)),
  ]);
  const { exports }: WebAssembly.Instance = await WebAssembly.instantiate(module, {
    wasi_snapshot_preview1: Object.fromEntries(imports),
  });
  return () => {
    try {
      (exports._start as () => void)();
    } finally {
      reportFiles();
    }
  };
}

export function wasiCalls(machine: Machine): Calls {
  return { ...processCalls(machine), ...descriptorCalls(machine), ...pathCalls(machine) };
}

function asImport(
  call: Calls[string] | undefined,
  files: FileExchange,
  isReported: boolean,
): (...args: Argument[]) => number {
  if (!call) return () => ERRNO.NOSYS;
  return (...args) => {
    try {
      files.receive();
      // Wasm hands over an address of 2 GiB or more as a negative number.
      call(...(args.map((value) => (typeof value === 'number' ? value >>> 0 : value)) as never[]));
      if (isReported) files.report();
      return 0;
    } catch (error) {
      if (error instanceof Refusal) return error.errno;
      throw error;
    }
  };
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
