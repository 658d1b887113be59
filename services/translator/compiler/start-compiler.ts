import { availableParallelism } from 'node:os';
import { NeError } from '#shared/errors/ne-error';
import { DEFAULT_LIMITS } from '#shared/limits';
import type { Confinement } from '../model/confinement.ts';
import { buildToolchain } from '../toolchain/build-toolchain.ts';
import { workerSetup } from '../toolchain/toolchain.ts';
import { Pool } from '../workers/pool.ts';
import { compileWithPlugIns } from './compile-with-plug-ins.ts';
import type { Compiler, CompilerOptions } from './compiler.ts';
import { ModuleStore } from './module-store.ts';
import { performWork, summariseModules } from './outside-builds.ts';

function requireConfinement(confinement: Confinement): void {
  const missing = Object.entries(confinement).flatMap(([name, applied]) => (applied ? [] : [name]));
  if (missing.length === 0) return;
  throw new NeError('toolchain_unavailable', `Workers must be confined, but this host lacks: ${missing.join(', ')}.`, {
    hint: 'Use Linux 5.13 or later with Landlock and seccomp, or unset NE_REQUIRE_WORKER_SANDBOX.',
  });
}

/** Builds whatever of the toolchain is missing, and returns once the workers are warm. */
export async function startCompiler(options: CompilerOptions = {}): Promise<Compiler> {
  const { limits = DEFAULT_LIMITS, workers = availableParallelism(), wasmSimd = true } = options;
  const toolchain = await buildToolchain();
  const pool = new Pool(workerSetup(toolchain, limits), workers, options.alone);
  const close = (): Promise<void> => pool.close(new NeError('toolchain_unavailable', 'The translator is stopping.'));
  try {
    const confinement = await pool.warmUp();
    if (options.requireSandbox) requireConfinement(confinement);
    const workshop = { toolchain, pool, limits, store: new ModuleStore(toolchain.id, options.cache) };
    return {
      // It names all that decides a program's bytes.
      toolchain: wasmSimd ? toolchain.id : `${toolchain.id}+no-simd`,
      confinement,
      compile: (request) => compileWithPlugIns(workshop, wasmSimd ? request : { ...request, wasmSimd }),
      summarise: (modules, signal) => summariseModules(workshop, modules, signal),
      perform: (packed, signal) => performWork(workshop, packed, signal),
      workerPids: () => pool.pids(),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
