// The back end takes `a <= b ? a : b` for `pmin`, which of +0 and -0 picks the other one. So it is not shown such a test.
//
//   fcmp ole <4 x float> %a, %b    =>    xor (fcmp olt %a, %b), (fcmp oeq %a, %b)
import * as ir from '../../llvm/ir.ts';
import { narrowLanes } from './narrow-lanes.ts';

/** Those tests and their opposites, each with the one that differs from it only for equal numbers. */
const BUT_FOR_EQUAL: Partial<Record<ir.FloatTest, ir.FloatTest>> = { ole: 'olt', oge: 'ogt', ugt: 'uge', ult: 'ule' };

function splitComparison(comparison: ir.Value): void {
  const test = BUT_FOR_EQUAL[ir.floatTest(comparison)];
  if (!test) return;
  const [a, b] = ir.operands(comparison) as [ir.Value, ir.Value];
  const split = ir.before(comparison, (builder) =>
    builder.binary(ir.Opcode.xor, builder.compareFloats(test, a, b), builder.compareFloats('oeq', a, b)),
  );
  ir.replaceInstruction(comparison, split);
}

/** Returns whether the module has vector code. Any other would use SIMD for plain copies, and need it of its engine. */
export function prepareSimd(module: ir.Module): boolean {
  const vectorCode = ir
    .allInstructions(module)
    .filter((each) => ir.isVector(ir.typeOf(ir.opcode(each) === ir.Opcode.store ? ir.operand(each, 0) : each)));
  const all = Map.groupBy(vectorCode, (each) => ir.opcode(each));
  all.get(ir.Opcode.fcmp)?.forEach(splitComparison);
  all.get(ir.Opcode.trunc)?.forEach(narrowLanes);
  return vectorCode.length > 0;
}
