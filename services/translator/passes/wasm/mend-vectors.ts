// Rewrites the vector operations that Wasm's back end gets wrong.
//
//   fcmp ole <4 x float> %a, %b     =>    xor (fcmp olt %a, %b), (fcmp oeq %a, %b)
//   lshr <8 x i16> %a, %counts      =>    for each lane: lshr i16
import * as ir from '../../llvm/ir.ts';
import { byLanes } from '../lower/split-odd-vectors.ts';
import { splatOf } from './narrow-lanes.ts';

const { Opcode } = ir;

/** The tests that allow for equal numbers and their opposites, each with the one that differs from it only for those. */
const BUT_FOR_EQUAL: Partial<Record<ir.FloatTest, ir.FloatTest>> = { ole: 'olt', oge: 'ogt', ugt: 'uge', ult: 'ule' };
/** Their results depend on a lane's upper bits. */
const READ_UPPER_BITS: number[] = [
  Opcode.lshr,
  Opcode.ashr,
  Opcode.shl,
  Opcode.udiv,
  Opcode.urem,
  Opcode.sdiv,
  Opcode.srem,
];
const CALLS_THAT_READ_THEM = /^llvm\.(fsh[lr]|[su](min|max|(add|sub|shl)\.sat))\./;
const SHIFT_RIGHT: number[] = READ_UPPER_BITS.filter((opcode) => opcode !== Opcode.ashr && opcode !== Opcode.shl);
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

const inputsOf = (operation: ir.Value): ir.Value[] =>
  (ir.isCall(operation) ? ir.callArguments : ir.operands)(operation);

const isOneOf = (operation: ir.Value, opcodes: number[], calls: RegExp): boolean =>
  ir.isCall(operation) ? calls.test(ir.nameOf(ir.callee(operation))) : opcodes.includes(ir.opcode(operation));

/**
 * It works on a narrow lane in a whole register, whose upper bits it does not clear: when that is the only lane, and with
 * SIMD when each lane is shifted by a count of its own.
 */
function isGarbled(operation: ir.Value, hasSimd: boolean): boolean {
  if (!isOneOf(operation, READ_UPPER_BITS, CALLS_THAT_READ_THEM)) return false;
  const [type, counts] = [ir.typeOf(operation), inputsOf(operation).at(-1) as ir.Value];
  if (ir.vectorLength(type) === 1) return true;
  if (!hasSimd || ir.integerWidth(ir.elementType(type)) >= 32) return false;
  if (ir.constantSplat(counts) !== undefined || (ir.opcode(operation) === Opcode.lshr && splatOf(counts))) return false;
  return isOneOf(operation, SHIFT_RIGHT, CALLS_THAT_SHIFT_RIGHT);
}

function splitLanes(module: ir.Module, operation: ir.Value): ir.Value {
  const [opcode, lane] = [ir.opcode(operation), ir.elementType(ir.typeOf(operation))];
  const scalar = ir.isCall(operation) && ir.declareIntrinsic(module, ir.intrinsicId(ir.callee(operation)), [lane]);
  return byLanes(operation, inputsOf(operation), (builder, lanes) =>
    scalar
      ? builder.call(ir.valueType(scalar), scalar, lanes)
      : builder.binary(opcode, ...(lanes as [ir.Value, ir.Value])),
  );
}

/** For an instruction whose result is a vector. */
export function mendVectorCode(module: ir.Module, instruction: ir.Value, hasSimd: boolean): void {
  const mended =
    ir.opcode(instruction) === Opcode.fcmp
      ? hasSimd && splitComparison(instruction)
      : isGarbled(instruction, hasSimd) && splitLanes(module, instruction);
  if (mended) ir.replaceInstruction(instruction, mended);
}
