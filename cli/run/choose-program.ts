import { spawnSync } from 'node:child_process';
import { NeError } from '#shared/errors/ne-error';
import { whyNotWasm } from '#shared/packages/permissions';
import { isMainTarget, parseTarget, type Target } from '#shared/targets';
import type { Runnable } from './app.ts';
import type { Program } from './app-cache.ts';

/** How a service turns down a target that it builds on request. */
const NOT_MADE = ['unknown_architecture', 'build_failed', 'too_many_pending_builds'];

export function hostTarget(platform: string = process.platform, cpu: string = process.arch): Target {
  if (platform !== 'linux') return 'wasm';
  return (['x64', 'arm64', 'riscv64'].includes(cpu) && parseTarget(cpu)) || 'wasm';
}

/** The one to wait for: what `chooseProgram` will try first, unless a service may lack that. */
export function likelyTarget(asked?: Target): Target {
  const host = hostTarget();
  return asked !== 'wasm' && isMainTarget(host) ? host : 'wasm';
}

/** The start-up code confines itself and exits, before any code of the upload. A cache mounted noexec fails this too. */
function canBeConfined({ path }: Program, probe: 'probe' | 'probe-dirs'): boolean {
  return spawnSync(path, { env: { NE_SANDBOX: probe }, stdio: 'ignore' }).status === 0;
}

export function checkRunsAsWasm({ name, warnings }: Runnable): void {
  const reason = whyNotWasm(warnings);
  if (!reason) return;
  throw new NeError('cannot_run', `${name} was not run as Wasm. ${reason}`, {
    hint: 'Its native program is run on Linux with Landlock and seccomp. Elsewhere, `ne-cloud fetch --arch` saves one, which nothing confines.',
  });
}

/**
 * Native code where the kernel will confine it, and otherwise Wasm, unless one of them is asked for. A native program from
 * before `--dir` would take every file, whereas any Wasm program has only what its host opens for it.
 */
export async function chooseProgram(app: Runnable, asked?: Target, hasDirs = false): Promise<Program> {
  const host = hostTarget();
  if (asked === 'wasm' || (host === 'wasm' && !asked)) return app.program('wasm');
  if (asked && asked !== host) throw new NeError('cannot_run', `This machine does not run ${asked} programs.`);

  const program = await app.program(host).catch((error: unknown) => {
    const isOffline = error instanceof NeError && error.code === 'service_unreachable';
    const cached = isOffline && !asked && app.programOffline('wasm');
    if (cached) return cached;
    if (!asked && !isMainTarget(host) && error instanceof NeError && NOT_MADE.includes(error.code))
      return app.program('wasm');
    throw error;
  });
  if (program.target === 'wasm' || canBeConfined(program, hasDirs ? 'probe-dirs' : 'probe')) return program;
  if (asked && hasDirs && canBeConfined(program, 'probe')) {
    throw new NeError('cannot_run', 'This native program was built before --dir, and cannot be held to a folder.', {
      hint: 'Leave out --arch, and its Wasm program will run.',
    });
  }
  if (asked) throw new NeError('cannot_run', 'Native code cannot be confined here: that needs Landlock and seccomp.');
  return app.program('wasm');
}
