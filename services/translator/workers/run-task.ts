// The tasks, as a worker runs them.
import { hash } from 'node:crypto';
import { NeError } from '#shared/errors/ne-error';
import { finishProgram } from '../link/finish-program.ts';
import { generateGlue } from '../link/glue.ts';
import { linkCommand, rootsOf } from '../link/link-command.ts';
import type { Linker } from '../link/linker.ts';
import { MemberSelector } from '../link/select-members.ts';
import { withContext } from '../llvm/context.ts';
import * as ir from '../llvm/ir.ts';
import { compileForTarget } from '../passes/compile-for-target.ts';
import { locateFaults } from '../passes/debug/locate-faults.ts';
import { judgeModule, lower, makePortable, outlineModule } from '../passes/pipeline.ts';
import { strippedCopy } from '../passes/portable/finalize.ts';
import { readModule } from '../passes/read/read-module.ts';
import { loadPiece, splitModule } from '../passes/split/split-module.ts';
import { isolatePlugIn, renameSymbols } from '../passes/symbols/isolate-plug-in.ts';
import { weakenDefinitions } from '../passes/symbols/weaken-definitions.ts';
import type { CompileTask, LinkTask, LocateTask, OutlineTask, PrepareTask, Result } from './tasks.ts';

const LONGEST_OUTPUT = 2000;

export function outline({ bytes, isolation }: OutlineTask): Result<'outline'> {
  return withContext(() => {
    const { module, abi } = readModule(bytes);
    if (isolation) renameSymbols(module, isolation);
    return outlineModule(module, abi);
  });
}

export function locate({ bytes, faults }: LocateTask): Result<'locate'> {
  return withContext(() => {
    const { module, abi } = readModule(bytes, true);
    return locateFaults(module, faults, judgeModule(module, abi));
  });
}

export function prepare({
  bytes,
  bindings,
  trusted,
  unwinds,
  whole,
  isolation,
  debug,
}: PrepareTask): Result<'prepare'> {
  return withContext(() => {
    const { module, abi } = readModule(bytes, debug);
    const isPortable = bindings !== undefined && !debug;
    const laterUses = isPortable ? [] : makePortable(module, abi, trusted, debug);
    if (unwinds) weakenDefinitions(module);
    const portable = isPortable ? bytes : ir.writeBitcode(debug ? strippedCopy(module) : module);
    if (isolation) isolatePlugIn(module, isolation);
    const moduleId = hash('sha256', portable).slice(0, 16) + (isolation?.id ?? '');
    const summary = { ...lower(module, abi, moduleId, bindings, unwinds ?? bindings?.unwinds, debug), laterUses };
    return { summary, portable, lowered: splitModule(module, whole === true) };
  });
}

export function compile({ bytes, omit, target, ...options }: CompileTask): Result<'compile'> {
  return withContext(() => compileForTarget(loadPiece(bytes, omit), target, options));
}

const selector = new MemberSelector('.');

export async function link(task: LinkTask, linker: Linker): Promise<Result<'link'>> {
  const objects = [generateGlue(task.glue, task.target), ...task.objects];
  const command = linkCommand(task);
  const members = selector.select(task.archives, objects, rootsOf(command));
  const { succeeded, program, messages } = await linker.link(command, objects, members);
  if (succeeded) return finishProgram(task.target, program, task);
  const reason = messages.trim().slice(0, LONGEST_OUTPUT) || 'the linker crashed';
  throw new NeError('link_failed', `Linking for ${task.target} failed: ${reason}`);
}
