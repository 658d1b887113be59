// Makes direct calls agree with their callees, within one module.
//
//   define i32 @f(i32 %n)
//   call i32 (i64, ...) @f(i64 1)    =>    call i32 @f(i32 1)
import * as ir from '../llvm/ir.ts';
import { adaptCall } from './adapt-call.ts';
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
