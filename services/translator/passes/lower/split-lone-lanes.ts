// Back ends work on a vector's only lane in a whole register, and do not clear its upper bits first.
//
//   lshr <1 x i12> %a, %count    =>    lshr i12
import * as ir from '../../llvm/ir.ts';
import { byLanes } from './split-odd-vectors.ts';

const { Opcode } = ir;

/** Their results depend on a lane's upper bits. */
const READ_UPPER_BITS = [Opcode.lshr, Opcode.ashr, Opcode.shl, Opcode.udiv, Opcode.urem, Opcode.sdiv, Opcode.srem];
const CALLS_THAT_READ_THEM = /^llvm\.(fsh[lr]|[su](min|max|(add|sub|shl)\.sat))\.v1i/;

export const inputsOf = (operation: ir.Value): ir.Value[] =>
  (ir.isCall(operation) ? ir.callArguments : ir.operands)(operation);

/** The same operation, or call of an intrinsic, done lane by lane. */
export function splitLanes(module: ir.Module, operation: ir.Value): ir.Value {
  const [opcode, lane] = [ir.opcode(operation), ir.elementType(ir.typeOf(operation))];
  const scalar = ir.isCall(operation) && ir.declareIntrinsic(module, ir.intrinsicId(ir.callee(operation)), [lane]);
  return byLanes(operation, inputsOf(operation), (builder, lanes) =>
    scalar
      ? builder.call(ir.valueType(scalar), scalar, lanes)
      : builder.binary(opcode, ...(lanes as [ir.Value, ir.Value])),
  );
}

export function splitLoneLanes(module: ir.Module, all: (opcode: number) => ir.Value[]): void {
  const hasOneLane = (type: ir.Type): boolean => ir.isVector(type) && ir.vectorLength(type) === 1;
  const operations = READ_UPPER_BITS.flatMap(all).filter((operation) => hasOneLane(ir.typeOf(operation)));
  for (const operation of [...operations, ...ir.intrinsicCalls(module, CALLS_THAT_READ_THEM)])
    ir.replaceInstruction(operation, splitLanes(module, operation));
}
