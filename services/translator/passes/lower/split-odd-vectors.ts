// Does lane by lane the few vector operations that a back end gets wrong. Nearly all have an odd type: a length that
// is no power of two, or lanes of a width that no CPU has.
//
//   bitcast i12 %bits to <12 x i1>                =>    for each lane: trunc (lshr %bits, lane)
//   load <24 x i7>, ptr %p                        =>    the same, from a load of i168
//   mul <4 x i33> %a, %b                          =>    for each lane: mul i33
//   call <17 x i32> @llvm.fshl(%a, %b, %count)    =>    for each lane: call i32 @llvm.fshl
import * as ir from '../../llvm/ir.ts';

const USUAL_WIDTHS = [1, 8, 16, 32, 64, 128];
const LANE_MOVES: number[] = [ir.Opcode.insertelement, ir.Opcode.shufflevector, ir.Opcode.freeze];

/** Zero for floats and pointers. */
const laneWidth = (type: ir.Type): number =>
  ir.isInteger(ir.scalarType(type)) ? ir.integerWidth(ir.scalarType(type)) : 0;
const hasOddLanes = (type: ir.Type): boolean => laneWidth(type) > 0 && !USUAL_WIDTHS.includes(laneWidth(type));
const hasOddLength = (type: ir.Type): boolean => !Number.isInteger(Math.log2(ir.vectorLength(type)));
const bitsOf = (vector: ir.Type): number => ir.vectorLength(vector) * laneWidth(vector);
const isOddlyPacked = (type: ir.Type): boolean =>
  ir.isVector(type) && (hasOddLanes(type) || (laneWidth(type) === 1 && hasOddLength(type)));

/** Back ends garble it in memory, which is where they put a long result. Only a plain load or store is split here. */
export const isFragile = (type: ir.Type): boolean => ir.isVector(type) && hasOddLanes(type) && hasOddLength(type);

export function packsOddLanes(module: ir.Module): boolean {
  const types = new Set(ir.allInstructions(module).map((instruction) => ir.typeOf(instruction)));
  for (const type of types) for (const inner of ir.containedTypes(type)) types.add(inner);
  return types.values().some((type) => ir.isVector(type) && hasOddLanes(type));
}

function fromLanes(builder: ir.Builder, type: ir.Type, makeLane: (lane: number) => ir.Value): ir.Value {
  let vector = ir.zero(type);
  for (let lane = 0; lane < ir.vectorLength(type); lane++) vector = builder.insertLane(vector, makeLane(lane), lane);
  return vector;
}

function pack(builder: ir.Builder, vector: ir.Value, bits: number): ir.Value {
  const [type, whole] = [ir.typeOf(vector), ir.integerType(bits)];
  if (!isOddlyPacked(type)) return builder.cast(ir.Opcode.bitcast, vector, whole);
  let packed = ir.zero(whole);
  for (let lane = 0; lane < ir.vectorLength(type); lane++) {
    // One lane that is poison must not spoil the others.
    const value = builder.resize(builder.freeze(builder.extractLane(vector, lane)), whole, false);
    const placed = builder.binary(ir.Opcode.shl, value, ir.integer(bits, lane * laneWidth(type)));
    packed = builder.binary(ir.Opcode.or, packed, placed);
  }
  return packed;
}

function unpack(builder: ir.Builder, packed: ir.Value, type: ir.Type): ir.Value {
  if (!isOddlyPacked(type)) return builder.cast(ir.Opcode.bitcast, packed, type);
  const bits = ir.integerWidth(ir.typeOf(packed));
  return fromLanes(builder, type, (lane) => {
    const lowest = builder.binary(ir.Opcode.lshr, packed, ir.integer(bits, lane * laneWidth(type)));
    // Frozen, or the back end would see what this is and make the cast again.
    return builder.freeze(builder.resize(lowest, ir.elementType(type), false));
  });
}

/** Every back end misplaces some lanes of such a cast. */
function splitCast(cast: ir.Value): void {
  const [value, type] = [ir.operand(cast, 0), ir.typeOf(cast)];
  const odd = [type, ir.typeOf(value)].find(isOddlyPacked);
  if (!odd) return;
  ir.replaceInstruction(
    cast,
    ir.before(cast, (builder) => unpack(builder, pack(builder, value, bitsOf(odd)), type)),
  );
}

/** Likewise in memory, for some lengths. */
function splitLoad(load: ir.Value): void {
  const type = ir.typeOf(load);
  if (!ir.isVector(type) || !hasOddLanes(type)) return;
  const lanes = ir.before(load, (builder) => {
    const packed = builder.load(ir.integerType(bitsOf(type)), ir.operand(load, 0), ir.alignment(load));
    ir.setVolatile(packed, ir.isVolatile(load));
    return unpack(builder, packed, type);
  });
  ir.replaceInstruction(load, lanes);
}

function splitStore(store: ir.Value): void {
  const value = ir.operand(store, 0);
  const type = ir.typeOf(value);
  if (!ir.isVector(type) || !hasOddLanes(type)) return;
  ir.before(store, (builder) => ir.setOperand(store, 0, pack(builder, value, bitsOf(type))));
}

export function byLanes(
  instruction: ir.Value,
  vectors: ir.Value[],
  compute: (builder: ir.Builder, lanes: ir.Value[]) => ir.Value,
): ir.Value {
  return ir.before(instruction, (builder) => {
    const lanesAt = (lane: number): ir.Value[] => vectors.map((vector) => builder.extractLane(vector, lane));
    return fromLanes(builder, ir.typeOf(instruction), (lane) => compute(builder, lanesAt(lane)));
  });
}

/** Whether the vector is put together from scalars, and one of them has had its high bits cleared. */
function hasMaskedLane(vector: ir.Value): boolean {
  const sources = new Set([vector]);
  for (const source of sources) {
    const opcode = ir.opcode(source);
    if (LANE_MOVES.includes(opcode)) for (const part of ir.operands(source)) sources.add(part);
    else if (opcode === ir.Opcode.and && !ir.isVector(ir.typeOf(source))) return true;
    else if (opcode === ir.Opcode.zext && hasOddLanes(ir.typeOf(ir.operand(source, 0)))) return true;
  }
  return false;
}

/** arm64 reads only the low half of a lane's mask, so it takes `x & 0xfffffffffffff` for a 32-bit number. */
function splitProduct(product: ir.Value): void {
  const type = ir.typeOf(product);
  if (!ir.isVector(type) || laneWidth(type) <= 32) return;
  const factors = ir.operands(product);
  if (!hasOddLanes(type) && !factors.some(hasMaskedLane)) return;
  ir.replaceInstruction(
    product,
    byLanes(product, factors, (builder, lanes) => builder.binary(ir.Opcode.mul, ...(lanes as [ir.Value, ir.Value]))),
  );
}

/** With constant counts, x86-64 gets the last lane wrong. */
function splitFunnelShift(module: ir.Module, call: ir.Value): void {
  const type = ir.typeOf(call);
  if (!hasOddLength(type)) return;
  const shift = ir.declareIntrinsic(module, ir.intrinsicId(ir.callee(call)), [ir.elementType(type)]);
  ir.replaceInstruction(
    call,
    byLanes(call, ir.callArguments(call), (builder, lanes) => builder.call(ir.valueType(shift), shift, lanes)),
  );
}

export function splitOddVectors(module: ir.Module, all: (opcode: number) => ir.Value[]): void {
  all(ir.Opcode.mul).forEach(splitProduct);
  all(ir.Opcode.bitcast).forEach(splitCast);
  all(ir.Opcode.load).forEach(splitLoad);
  all(ir.Opcode.store).forEach(splitStore);
  for (const call of ir.intrinsicCalls(module, /^llvm\.fsh[lr]\.v/)) splitFunnelShift(module, call);
}
