// A call through a pointer with no prototype may pass more arguments than its callee has, or fewer, or expect another
// result. Registers do not mind. On Wasm it would trap, so there it goes by way of a function that the link supplies.
//
//   call i32 (ptr, ...) %hook(ptr %text)    =>    call i32 @__ne_loose.<type>(ptr %text, ptr %hook)
import { hash } from 'node:crypto';
import * as ir from '../../llvm/ir.ts';
import { signatureKey } from '../../model/signatures.ts';
import { LOOSE_CALL } from '../../model/symbol-names.ts';
import { signatureOf } from './signature-of.ts';

/** Of a call, or of a function that holds one. */
export const isLoose = (holder: ir.Value): boolean => ir.findTextAttribute(holder, LOOSE_CALL) !== undefined;

/** On x86-64, clang spells such a call as a variadic one whose arguments all have names. */
function mayLackPrototype(call: ir.Value): boolean {
  const type = ir.callType(call);
  return ir.isVariadic(type) && ir.argumentCount(call) === ir.parameterCount(type);
}

/** `suspects` are the keys of the signatures that the link plan has doubts about. */
export function markLooseCalls(calls: ir.Value[], suspects: string[]): void {
  const isSuspect = (call: ir.Value): boolean =>
    suspects.length > 0 && suspects.includes(signatureKey(signatureOf(call)));
  for (const call of calls.filter((call) => mayLackPrototype(call) || isSuspect(call))) {
    if (!ir.isCallThroughPointer(call) || ir.tailCallKind(call) === ir.TailCall.must) continue;
    for (const holder of [call, ir.functionOf(call)]) {
      ir.addAttributes(holder, ir.ON_FUNCTION, [ir.textAttribute(LOOSE_CALL)]);
    }
  }
}

function loosen(module: ir.Module, call: ir.Value): void {
  const old = ir.callType(call);
  const type = ir.functionType(ir.returnType(old), [...ir.parameterTypes(old), ir.pointerType()]);
  const key = hash('sha256', signatureKey(signatureOf(call))).slice(0, 16);
  const helper = ir.declareFunction(module, `${LOOSE_CALL}.${key}`, type);
  ir.addAttributes(helper, ir.ON_FUNCTION, [
    ir.textAttribute('wasm-import-module', LOOSE_CALL),
    ir.textAttribute('wasm-import-name', key),
  ]);
  const made = ir.before(call, (builder) => builder.call(type, helper, [...ir.callArguments(call), ir.callee(call)]));
  ir.copyAttributes(call, made, ir.parameterCount(old));
  ir.replaceInstruction(call, made);
}

export function loosenCalls(module: ir.Module): void {
  for (const instruction of ir.definedFunctions(module).filter(isLoose).flatMap(ir.instructions)) {
    if (ir.isCall(instruction) && isLoose(instruction)) loosen(module, instruction);
  }
}
