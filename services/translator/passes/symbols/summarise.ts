// Changes nothing. Writes down what the module defines and needs, and how it calls what it needs.

import * as ir from '../../llvm/ir.ts';
import { distinctSignatures, isAggregate } from '../../model/signatures.ts';
import type { SourceAbi } from '../../model/source-abi.ts';
import type { Definition, Reference, Summary } from '../../model/summary.ts';
import { isReserved } from '../../model/symbol-names.ts';
import { signatureOf, unnamedArguments } from '../calls/signature-of.ts';
import { isProgramSection } from '../portable/finalize.ts';
import { canDoWithoutThreads } from '../threads/find-fallbacks.ts';
import { MATHS_INTRINSIC } from '../verify/portable-intrinsics.ts';
import { findRareTypes } from './find-rare-types.ts';
import { tracePointers } from './trace-pointers.ts';

function describeDefinition(global: ir.Value, bodies: Map<ir.Value, number>): Definition {
  const linkage = ir.linkage(global);
  const strength = linkage === ir.Linkage.external ? 'strong' : linkage === ir.Linkage.common ? 'common' : 'weak';
  const target = ir.throughAliases(global);
  const name = ir.nameOf(global);
  if (ir.isFunction(target)) return { name, strength, signature: signatureOf(target), body: bodies.get(target) };
  const size = ir.variableSize(global);
  if (ir.holdsString(global)) return { name, strength, size, isString: true };
  return strength === 'common' ? { name, strength, size, alignment: ir.alignment(global) } : { name, strength, size };
}

function describeScope(global: ir.Value): Pick<Definition, 'hidden' | 'threadLocal' | 'repeats'> {
  const linkage = ir.linkage(global);
  return {
    ...(ir.visibility(global) === ir.Visibility.hidden && { hidden: true }),
    ...(ir.isThreadLocal(global) && { threadLocal: true }),
    ...(linkage === ir.Linkage.linkOnceOdr && { repeats: 'if-used' }),
    ...(linkage === ir.Linkage.weakOdr && { repeats: 'always' }),
  };
}

function escapes(value: ir.Value): boolean {
  return ir.users(value).some((user) => ir.opcode(user) !== ir.Opcode.icmp && !ir.onlyCalls(user, value));
}

function outlineReference(global: ir.Value): Reference {
  return {
    name: ir.nameOf(global),
    kind: ir.isFunction(global) ? 'function' : 'data',
    weak: ir.linkage(global) === ir.Linkage.externalWeak,
    ...{ calls: [], variadicAggregates: false, escapes: false },
  };
}

function describeReference(global: ir.Value): Reference {
  const isFunction = ir.isFunction(global);
  const type = ir.valueType(global);
  const calls = isFunction ? ir.callsTo(global) : [];
  return {
    ...outlineReference(global),
    knowsLength: (ir.typeKind(type) === ir.TypeKind.array && ir.arrayLength(type) > 0) || undefined,
    calls: distinctSignatures(calls.map(signatureOf)),
    variadicAggregates: calls.flatMap(unnamedArguments).some(isAggregate),
    escapes: isFunction
      ? escapes(global)
      : ir.users(global).some((user) => ir.opcode(user) !== ir.Opcode.load || escapes(user)),
  };
}

/** Only the symbols. It reads no instruction, so it is quick, and does not mind what the module does. */
export function outline(
  module: ir.Module,
  { name, convention, libc }: SourceAbi,
  describe = outlineReference,
): Summary {
  const symbols = ir.globals(module).filter((global) => !ir.isLocal(global) && !ir.nameOf(global).startsWith('llvm.'));
  for (const global of ir.globals(module)) ir.removeDeadConstantUsers(global);
  const bodies = new Map(ir.functions(module).map((fn, index) => [fn, index]));
  const variables = ir.variables(module).filter(ir.initializer);
  return {
    abi: { name, convention, libc },
    definitions: symbols
      .filter((global) => !ir.isDeclaration(global) && ir.linkage(global) !== ir.Linkage.availableExternally)
      .map((global) => ({ ...describeDefinition(global, bodies), ...describeScope(global) })),
    references: symbols
      .filter((global) => ir.isDeclaration(global) || ir.linkage(global) === ir.Linkage.availableExternally)
      .filter((global) => ir.isUsed(global) && !isReserved(ir.nameOf(global)))
      .map(describe),
    sections: [...new Set(variables.map(ir.section))].filter(isProgramSection),
    ...{ staticBytes: 0, needsMaths: false, pointerCalls: [], pointerTargets: [] },
    ...{ evenFunctions: [], vaLists: [], forwards: [] },
    unwinding: { lowered: false, catches: false, onlyInHandlers: [] },
  };
}

export function summarise(
  module: ir.Module,
  abi: SourceAbi,
  evenFunctions: string[],
  all: (opcode: number) => ir.Value[],
): Summary {
  const symbols = outline(module, abi, describeReference);
  const variables = ir.variables(module).filter(ir.initializer);
  const pointerCalls = all(ir.Opcode.call).filter(ir.isCallThroughPointer);
  return {
    ...symbols,
    staticBytes: variables.reduce((sum, variable) => sum + ir.variableSize(variable), 0),
    needsMaths: ir.intrinsicCalls(module, MATHS_INTRINSIC).length > 0 || all(ir.Opcode.frem).length > 0,
    pointerCalls: distinctSignatures(pointerCalls.map(signatureOf)),
    pointerTargets: distinctSignatures(ir.definedFunctions(module).filter(escapes).map(signatureOf)),
    evenFunctions,
    ...tracePointers(module),
    canDoWithoutThreads: canDoWithoutThreads(module) || undefined,
    rareTypes: findRareTypes(module, abi.convention, all),
  };
}
