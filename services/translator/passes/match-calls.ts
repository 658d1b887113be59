// Makes direct calls agree with their callees, within one module.
//
//   define i32 @f(i32 %n)
//   call i32 (i64, ...) @f(i64 1)    =>    call i32 @f(i32 1)
import * as ir from '../llvm/ir.ts';
import { adaptCall, wrapFunction } from './adapt-call.ts';
import { signatureOf } from './signature-of.ts';

export function matchCallsToDefinitions(module: ir.Module): void {
  for (const callee of [...ir.functions(module), ...ir.aliases(module)]) {
    const fn = ir.throughAliases(callee);
    if (!ir.isFunction(fn) || ir.isDeclaration(fn)) continue;
    for (const call of ir.callsTo(callee)) {
      if (ir.callType(call) !== ir.valueType(fn)) adaptCall(call, callee, signatureOf(fn));
    }
  }
}

/** On Apple's arm64 a destructor returns `this`, and is handed as it is to a runtime that expects no result. */
export function matchExitCallbacks(module: ir.Module): void {
  const type = ir.functionType(ir.plainType('void'), [ir.pointerType()]);
  for (const name of ['__cxa_atexit', '__cxa_thread_atexit', '_tlv_atexit']) {
    const register = ir.findGlobal(module, name);
    for (const call of register ? ir.callsTo(register) : []) {
      const callback = ir.operand(call, 0);
      const fn = ir.throughAliases(callback);
      if (ir.isFunction(fn) && ir.valueType(fn) !== type) ir.setOperand(call, 0, wrapFunction(module, callback, type));
    }
  }
}

/** A declaration may say anything (`declare i32 @f(...)`), but Wasm's back end believes it over the calls. */
export function matchDeclarationsToCalls(module: ir.Module): void {
  for (const fn of ir.functions(module)) {
    const [call] = ir.isDeclaration(fn) ? ir.callsTo(fn) : [];
    if (!call || ir.callType(call) === ir.valueType(fn)) continue;
    const declaration = ir.addFunction(module, '', ir.callType(call));
    ir.setLinkage(declaration, ir.linkage(fn));
    ir.replaceGlobal(fn, declaration);
  }
}
