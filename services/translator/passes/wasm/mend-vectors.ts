// Rewrites the vector operations that Wasm's back end gets wrong.
//
//   fcmp ole <4 x float> %a, %b     =>    xor (fcmp olt %a, %b), (fcmp oeq %a, %b)
//   lshr <8 x i16> %a, %counts      =>    for each lane: lshr i16
import * as ir from '../../llvm/ir.ts';
import { inputsOf, splitLanes } from '../lower/split-lone-lanes.ts';
import { splatOf } from './narrow-lanes.ts';

const { Opcode } = ir;

/** The tests that allow for equal numbers and their opposites, each with the one that differs from it only for those. */
const BUT_FOR_EQUAL: Partial<Record<ir.FloatTest, ir.FloatTest>> = { ole: 'olt', oge: 'ogt', ugt: 'uge', ult: 'ule' };
const SHIFT_RIGHT: number[] = [Opcode.lshr, Opcode.udiv, Opcode.urem, Opcode.sdiv, Opcode.srem];
const CALLS_THAT_SHIFT_RIGHT = /^llvm\.(fsh[lr]|ushl\.sat)\./;

/** With SIMD it takes `a <= b ? a : b` for `pmin`, which of +0 and -0 picks the other one. */
function splitComparison(comparison: ir.Value): ir.Value | undefined {
  const test = BUT_FOR_EQUAL[ir.floatTest(comparison)];
  if (!test) return undefined;
  const [a, b] = ir.operands(comparison) as [ir.Value, ir.Value];
  return ir.before(comparison, (builder) =>
    builder.binary(Opcode.xor, builder.compareFloats(test, a, b), builder.compareFloats('oeq', a, b)),
  );
}

/** When each narrow lane is shifted by a count of its own, it uses a whole register, and does not clear the upper bits. */
function isGarbled(operation: ir.Value): boolean {
  const shiftsRight = ir.isCall(operation)
    ? CALLS_THAT_SHIFT_RIGHT.test(ir.nameOf(ir.callee(operation)))
    : SHIFT_RIGHT.includes(ir.opcode(operation));
  if (!shiftsRight || ir.integerWidth(ir.elementType(ir.typeOf(operation))) >= 32) return false;
  const counts = inputsOf(operation).at(-1) as ir.Value;
  return ir.constantSplat(counts) === undefined && !(ir.opcode(operation) === Opcode.lshr && splatOf(counts));
}

/** For an instruction whose result is a vector, in a module that has SIMD. */
export function mendVectorCode(module: ir.Module, instruction: ir.Value): void {
  const mended =
    ir.opcode(instruction) === Opcode.fcmp
      ? splitComparison(instruction)
      : isGarbled(instruction) && splitLanes(module, instruction);
  if (mended) ir.replaceInstruction(instruction, mended);
}
