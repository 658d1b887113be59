// What RISC-V's back end needs to behave as the others do.
//
//   call void @f(i32 %n)                  =>    call void @f(i32 signext %n)
//   musttail call void @g(ptr sret %p)    =>    musttail call void @g(ptr %p)
//   fpext float %x to double              =>    copysign(fpext float %x to double, the sign of %x)
import * as ir from '../../llvm/ir.ts';

/** Whoever passes or returns a 32-bit integer extends its sign, and the platform's code, from clang, relies on that. */
function widen(holder: ir.Value, place: number, type: ir.Type): void {
  if (type !== ir.integerType(32)) return;
  ir.removeAttributes(holder, place, ['zeroext']);
  ir.addAttributes(holder, place, [ir.flagAttribute('signext')]);
}

/** The address of a result is passed as any first argument is, but the attribute would rule a tail call out. */
function allowTailCall(call: ir.Value): void {
  widen(call, ir.ON_RESULT, ir.typeOf(call));
  const holders = [call, ir.functionOf(call), ...[ir.callee(call)].filter(ir.isFunction)];
  for (const holder of holders) ir.removeAttributes(holder, ir.onParameter(0), ['sret']);
}

function adaptCall(call: ir.Value): void {
  if (ir.tailCallKind(call) === ir.TailCall.must) allowTailCall(call);
  const callee = ir.callee(call);
  if (ir.isFunction(callee) && (ir.intrinsicId(callee) !== 0 || !ir.isDeclaration(callee))) return;
  for (const [index, type] of ir.parameterTypes(ir.callType(call)).entries()) widen(call, ir.onParameter(index), type);
}

const WIDTHS: Record<string, number> = { half: 16, float: 32, double: 64 };

function bitsOf(type: ir.Type): { type: ir.Type; suffix: string } | undefined {
  const width = WIDTHS[ir.printType(ir.scalarType(type))];
  if (!width) return undefined;
  if (!ir.isVector(type)) return { type: ir.integerType(width), suffix: `f${width}` };
  const lanes = ir.vectorLength(type);
  return { type: ir.vectorType(ir.integerType(width), lanes), suffix: `v${lanes}f${width}` };
}

/** This CPU converts any NaN to a positive one. Passing a float to printf converts it, and printf shows the sign. */
function keepSign(module: ir.Module, conversion: ir.Value): void {
  const [value, type] = [ir.operand(conversion, 0), ir.typeOf(conversion)];
  const [from, to] = [bitsOf(ir.typeOf(value)), bitsOf(type)];
  if (!from || !to) return;
  const copySign = ir.declareFunction(module, `llvm.copysign.${to.suffix}`, ir.functionType(type, [type, type]));
  const signed = ir.before(conversion, (builder) => {
    const isNegative = builder.compare('slt', builder.cast(ir.Opcode.bitcast, value, from.type), ir.zero(from.type));
    const sign = builder.cast(ir.Opcode.bitcast, builder.resize(isNegative, to.type, true), type);
    return builder.call(ir.valueType(copySign), copySign, [builder.cast(ir.opcode(conversion), value, type), sign]);
  });
  ir.replaceInstruction(conversion, signed);
}

export function adaptToRiscv(module: ir.Module): void {
  const all = ir.instructionsByOpcode(module);
  for (const fn of ir.definedFunctions(module)) widen(fn, ir.ON_RESULT, ir.returnType(ir.valueType(fn)));
  all(ir.Opcode.call).forEach(adaptCall);
  for (const conversion of [...all(ir.Opcode.fpext), ...all(ir.Opcode.fptrunc)]) keepSign(module, conversion);
}
