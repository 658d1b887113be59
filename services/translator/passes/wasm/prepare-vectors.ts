import * as ir from '../../llvm/ir.ts';
import { mendVectorCode } from './mend-vectors.ts';
import { narrowLanes } from './narrow-lanes.ts';

const SIMD_LANES = /^(i(1|8|16|32|64)|float|double|ptr)$/;

const typeMoved = (instruction: ir.Value): ir.Type =>
  ir.typeOf(ir.opcode(instruction) === ir.Opcode.store ? ir.operand(instruction, 0) : instruction);

/**
 * A module with no vector code would use SIMD for plain copies, and need it of its engine for nothing. Lanes that SIMD
 * lacks would gain nothing: the back end garbles those of odd widths, and crashes on halves.
 */
function suitsSimd(used: ir.Type[]): boolean {
  const types = new Set(used);
  for (const type of types) for (const inner of ir.containedTypes(type)) types.add(inner);
  const vectors = [...types].filter(ir.isVector);
  return vectors.length > 0 && vectors.every((vector) => SIMD_LANES.test(ir.printType(ir.elementType(vector))));
}

/** Returns whether the module is to have SIMD. */
export function prepareVectors(module: ir.Module, allowsSimd: boolean): boolean {
  if (!allowsSimd) return false;
  const byType = Map.groupBy(ir.allInstructions(module), typeMoved);
  const parameters = ir.definedFunctions(module).flatMap((fn) => ir.parameterTypes(ir.valueType(fn)));
  if (!suitsSimd([...byType.keys(), ...parameters])) return false;
  for (const instruction of [...byType].flatMap(([type, instructions]) => (ir.isVector(type) ? instructions : []))) {
    if (ir.opcode(instruction) === ir.Opcode.trunc) narrowLanes(instruction);
    else mendVectorCode(module, instruction);
  }
  return true;
}
