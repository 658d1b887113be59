// On RISC-V, whoever passes or returns a 32-bit integer extends its sign, and code that clang compiled relies on that.
//
//   call void @f(i32 %n)    =>    call void @f(i32 signext %n)
//   define i32 @g()         =>    define signext i32 @g()
import * as ir from '../../llvm/ir.ts';

export function widenIntegers(module: ir.Module): void {
  const widen = (holder: ir.Value, place: number, type: ir.Type): void => {
    if (type !== ir.integerType(32)) return;
    ir.removeAttributes(holder, place, ['zeroext']);
    ir.addAttributes(holder, place, [ir.flagAttribute('signext')]);
  };
  for (const fn of ir.definedFunctions(module)) widen(fn, ir.ON_RESULT, ir.returnType(ir.valueType(fn)));
  for (const call of ir.allCalls(module)) {
    const callee = ir.callee(call);
    if (ir.isFunction(callee) && (ir.intrinsicId(callee) !== 0 || !ir.isDeclaration(callee))) continue;
    for (const [index, type] of ir.parameterTypes(ir.callType(call)).entries())
      widen(call, ir.onParameter(index), type);
    // A guaranteed tail call returns what its caller does.
    if (ir.tailCallKind(call) === ir.TailCall.must) widen(call, ir.ON_RESULT, ir.typeOf(call));
  }
}
