// The floor: the CPU time of LLVM's code generation alone, for every module and target, on one thread.
import { setImmediate as breathe } from 'node:timers/promises';
import { TARGETS, type Target } from '#shared/targets';
import type { Module } from '#tests/support/clang';
import { withContext } from '#translator/llvm/context';
import * as ir from '#translator/llvm/ir';
import { generateObject } from '#translator/llvm/machines';
import { lower, makePortable } from '#translator/passes/pipeline';
import { readModule } from '#translator/passes/read/read-module';
import { narrowAddresses } from '#translator/passes/wasm/narrow-addresses';
import { withModule } from '../common/stamp.ts';

/** What the service hands to the code generator, but whole: any cost of splitting a module is ours. */
export function lowered({ path, bytes }: Module): Module {
  return withContext(() => {
    const { module, abi } = readModule(bytes);
    makePortable(module, abi, false);
    lower(module, abi, path);
    return { path, bytes: ir.writeBitcode(module) };
  });
}

function emitTime(module: ir.Module, target: Target): number {
  if (target === 'wasm') narrowAddresses(module);
  const before = process.threadCpuUsage();
  generateObject(module, target);
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000;
}

/** In milliseconds, for modules that are `lowered`. */
export async function codeGenerationTime(modules: Module[]): Promise<number> {
  let total = 0;
  for (const source of modules) {
    for (const target of TARGETS) {
      total += withModule(source, (module) => emitTime(module, target));
      // Lets the client see that the service has closed its idle connections.
      await breathe();
    }
  }
  return total;
}
