import * as ir from '../../llvm/ir.ts';
import { hasOddLanes } from '../lower/split-odd-vectors.ts';
import { mendVectorCode } from './mend-vectors.ts';
import { narrowLanes } from './narrow-lanes.ts';

const typeMoved = (instruction: ir.Value): ir.Type =>
  ir.typeOf(ir.opcode(instruction) === ir.Opcode.store ? ir.operand(instruction, 0) : instruction);

/**
 * Returns whether the module is to have SIMD. One with no vector code would use it for plain copies, and need it of its
 * engine for nothing. Lanes of a width that no CPU has would gain nothing, and the back end garbles them.
 */
export function prepareVectors(module: ir.Module, allowsSimd: boolean): boolean {
  const vectorCode = ir.allInstructions(module).filter((instruction) => ir.isVector(typeMoved(instruction)));
  const hasSimd = allowsSimd && vectorCode.length > 0 && !vectorCode.map(typeMoved).some(hasOddLanes);
  for (const instruction of vectorCode) {
    if (hasSimd && ir.opcode(instruction) === ir.Opcode.trunc) narrowLanes(instruction);
    else mendVectorCode(module, instruction, hasSimd);
  }
  return hasSimd;
}
