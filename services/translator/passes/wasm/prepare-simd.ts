import * as ir from '../../llvm/ir.ts';
import { hasOddLanes } from '../lower/split-odd-vectors.ts';
import { mendSimd } from './mend-simd.ts';
import { narrowLanes } from './narrow-lanes.ts';

const typeMoved = (instruction: ir.Value): ir.Type =>
  ir.typeOf(ir.opcode(instruction) === ir.Opcode.store ? ir.operand(instruction, 0) : instruction);

/**
 * Returns whether the module is to have SIMD. One with no vector code would use it for plain copies, and need it of its
 * engine for nothing. Lanes of a width that no CPU has would gain nothing, and the back end garbles them.
 */
export function prepareSimd(module: ir.Module): boolean {
  const vectorCode = ir.allInstructions(module).filter((instruction) => ir.isVector(typeMoved(instruction)));
  if (vectorCode.length === 0 || vectorCode.map(typeMoved).some(hasOddLanes)) return false;
  for (const instruction of vectorCode) {
    if (ir.opcode(instruction) === ir.Opcode.trunc) narrowLanes(instruction);
    else mendSimd(module, instruction);
  }
  return true;
}
