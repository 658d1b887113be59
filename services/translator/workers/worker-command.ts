// How a worker is started: what it may read, and with what environment. None of this process's own is passed on.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join, sep } from 'node:path';
import type { Limits } from '#shared/limits';
import { LONG_RUNNING_FLAGS } from '#shared/node-flags';
import type { Llvm } from '../model/find-llvm.ts';
import { codeCacheFor } from './code-cache.ts';

/** The two native helpers, which only Linux has. */
export interface HostHelpers {
  confine: string;
  residentLinker: string;
}

export interface WorkerSetup {
  llvm: Llvm;
  helpers: HostHelpers | undefined;
  /** Folders and files that links read. */
  toolchainPaths: string[];
  limits: Limits;
  codeCache?: string;
}

export interface Command {
  program: string;
  args: string[];
  env: Record<string, string>;
}

const SYSTEM_PATHS = [
  '/usr/lib',
  '/usr/lib64',
  '/lib',
  '/lib64',
  '/etc/ld.so.cache',
  '/proc/self',
  '/sys/devices/system/cpu',
];

/** V8 maps this much for machine code as it starts. It barely touches it, but the kernel's cap counts all of it. */
const V8_CODE_RANGE = 512 * 1024 * 1024;

/** The code, but not the whole project, where stored uploads and settings may lie. */
function codePaths(): string[] {
  const code = join(import.meta.dirname, '..', '..', '..');
  const installed = ['koffi', 'binaryen'].map((name) => {
    const file = createRequire(import.meta.url).resolve(name);
    return join(file.slice(0, file.lastIndexOf(`${sep}node_modules${sep}`)), 'node_modules');
  });
  return [...['services', 'shared', 'package.json'].map((name) => join(code, name)), ...installed];
}

/** `confined` wraps any command as a worker's is wrapped; it runs in `folder`, the one place it may write. */
export function confined(
  { llvm, helpers, toolchainPaths, limits, codeCache }: WorkerSetup,
  folder: string,
  command: string[],
): Command {
  const env = {
    NE_LLVM_DIR: llvm.dir,
    TMPDIR: folder,
    UV_THREADPOOL_SIZE: '1',
    OPENSSL_CONF: '/dev/null',
    ...(codeCache && { NODE_COMPILE_CACHE: codeCacheFor(codeCache, folder) }),
  };
  const [program = '', ...args] = command;
  if (!helpers) return { program, args, env };
  const readable = [
    ...SYSTEM_PATHS,
    realpathSync(program),
    llvm.dir,
    dirname(helpers.residentLinker),
    ...toolchainPaths,
    ...(codeCache ? [codeCache] : []),
    ...codePaths(),
  ];
  return {
    program: helpers.confine,
    args: [
      ...[String(limits.workerMemoryBytes + V8_CODE_RANGE), String(limits.outputBytes)],
      ...readable.flatMap((path) => ['-r', path]),
      ...['-w', folder, '-w', '/dev/null', '--', ...command],
    ],
    env,
  };
}

/** Its ending is `.ts` in a checkout, and `.js` in an installed package. */
export function workerScript(name: string): string {
  return join(import.meta.dirname, name + extname(import.meta.filename));
}

export function workerCommand(setup: WorkerSetup, folder: string, links: boolean): Command {
  const command = confined(setup, folder, [
    process.execPath,
    ...LONG_RUNNING_FLAGS,
    '--no-warnings',
    workerScript('worker-main'),
    ...(setup.helpers ? ['--resident', setup.helpers.residentLinker] : []),
    ...(links ? ['--links'] : []),
  ]);
  // A heap in huge pages makes long code generation 3% faster, where the kernel gives them only when asked.
  return links ? command : { ...command, env: { ...command.env, GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' } };
}
