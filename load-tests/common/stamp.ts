// Makes distinct modules from one, in this process: starting clang for each would take the cores that are measured.
import { randomInt } from 'node:crypto';
import type { Module } from '#tests/support/clang';
import { withContext } from '#translator/llvm/context';
import * as ir from '#translator/llvm/ir';

/** Random, so that a deployment has not seen it in an earlier run either. */
export const newStamp = (): number => randomInt(2 ** 48 - 1);

export function withModule<T>({ path, bytes }: Module, use: (module: ir.Module) => T): T {
  return withContext(() => {
    const parsed = ir.parseModule(bytes);
    if ('complaint' in parsed) throw new Error(`${path}${parsed.complaint}`);
    return use(parsed.module);
  });
}

export function editModule(source: Module, edit: (module: ir.Module) => void): Module {
  return withModule(source, (module) => {
    edit(module);
    return { path: source.path, bytes: ir.writeBitcode(module) };
  });
}

/**
 * Sets the module's variable `stamp`, or else adds an exported one. Every `ret` gets a note too, which means nothing there
 * but is kept, so that none of a large module's pieces is in a cache either.
 */
export function stamped(source: Module, stamp: number = newStamp(), newNames: Record<string, string> = {}): Module {
  return editModule(source, (module) => {
    for (const [name, newName] of Object.entries(newNames)) {
      const global = ir.findGlobal(module, name);
      if (global) ir.setName(global, newName);
    }
    for (const end of ir.definedFunctions(module).flatMap(ir.blocks).map(ir.terminator)) {
      if (ir.opcode(end) === ir.Opcode.ret) ir.attachMetadata(end, 'unpredictable', [ir.integer(64, stamp)]);
    }
    const variable = ir.findGlobal(module, 'stamp');
    if (variable) ir.setInitializer(variable, ir.integer(64, stamp));
    else ir.defineVariable(module, `stamp_${stamp}`, ir.integer(64, stamp), ir.Linkage.external);
  });
}
