// Rewrites what Wasm's back end gets wrong once it has SIMD.
//
//   fcmp ole <4 x float> %a, %b     =>    xor (fcmp olt %a, %b), (fcmp oeq %a, %b)
//   lshr <8 x i16> %a, %counts      =>    for each lane: lshr i16
import * as ir from '../../llvm/ir.ts';
import { byLanes } from '../lower/split-odd-vectors.ts';
import { splatOf } from './narrow-lanes.ts';

/** The tests that allow for equal numbers and their opposites, each with the one that differs from it only for those. */
const BUT_FOR_EQUAL: Partial<Record<ir.FloatTest, ir.FloatTest>> = { ole: 'olt', oge: 'ogt', ugt: 'uge', ult: 'ule' };
const SHIFTS_RIGHT: number[] = [ir.Opcode.lshr, ir.Opcode.udiv, ir.Opcode.urem, ir.Opcode.sdiv, ir.Opcode.srem];
const CALLS_THAT_SHIFT = /^llvm\.(fsh[lr]|ushl\.sat)\./;

/** It takes `a <= b ? a : b` for `pmin`, which of +0 and -0 picks the other one. */
function splitComparison(comparison: ir.Value): ir.Value | undefined {
  const test = BUT_FOR_EQUAL[ir.floatTest(comparison)];
  if (!test) return undefined;
  const [a, b] = ir.operands(comparison) as [ir.Value, ir.Value];
  return ir.before(comparison, (builder) =>
    builder.binary(ir.Opcode.xor, builder.compareFloats(test, a, b), builder.compareFloats('oeq', a, b)),
  );
}

/** Where each lane has a count of its own it shifts them one by one, as 32 bits whose upper ones it does not clear. */
function splitShift(module: ir.Module, shift: ir.Value): ir.Value | undefined {
  const [opcode, lane] = [ir.opcode(shift), ir.elementType(ir.typeOf(shift))];
  const values = ir.isCall(shift) ? ir.callArguments(shift) : ir.operands(shift);
  const counts = values.at(-1) as ir.Value;
  if (ir.integerWidth(lane) >= 32 || ir.constantSplat(counts) !== undefined) return undefined;
  if (opcode === ir.Opcode.lshr && splatOf(counts)) return undefined;
  const scalar = ir.isCall(shift) && ir.declareIntrinsic(module, ir.intrinsicId(ir.callee(shift)), [lane]);
  return byLanes(shift, values, (builder, lanes) =>
    scalar
      ? builder.call(ir.valueType(scalar), scalar, lanes)
      : builder.binary(opcode, ...(lanes as [ir.Value, ir.Value])),
  );
}

/** For an instruction whose result is a vector. */
export function mendSimd(module: ir.Module, instruction: ir.Value): void {
  const opcode = ir.opcode(instruction);
  const shifts = ir.isCall(instruction)
    ? CALLS_THAT_SHIFT.test(ir.nameOf(ir.callee(instruction)))
    : SHIFTS_RIGHT.includes(opcode);
  const mended = opcode === ir.Opcode.fcmp ? splitComparison(instruction) : shifts && splitShift(module, instruction);
  if (mended) ir.replaceInstruction(instruction, mended);
}
