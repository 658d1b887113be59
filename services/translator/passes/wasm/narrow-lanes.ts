// C computes on bytes and shorts as `int`, and code that was vectorised for x86-64 leaves it to that back end to notice
// that narrower lanes would do. Wasm's does not, and needs twice the instructions.
//
//   trunc (lshr (mul (zext <16 x i8> %a to i32), %weight), 8) to i8    =>    the same in lanes of i16
import * as ir from '../../llvm/ir.ts';

const { Opcode } = ir;

/** The low bits of their results depend only on as many bits of their operands. */
const CARRY_UPWARDS: number[] = [Opcode.add, Opcode.sub, Opcode.mul, Opcode.and, Opcode.or, Opcode.xor];
const SHIFTS: number[] = [Opcode.shl, Opcode.lshr, Opcode.ashr];
const EXTENSIONS: number[] = [Opcode.zext, Opcode.sext];
const DEEPEST = 16;

const laneWidth = (value: ir.Value): number => ir.integerWidth(ir.scalarType(ir.typeOf(value)));

/** The one value in all of a vector's lanes, if it is plain that there is one. */
export function splatOf(vector: ir.Value): ir.Value | undefined {
  if (ir.opcode(vector) !== Opcode.shufflevector || ir.shuffledLanes(vector).some((lane) => lane !== 0))
    return undefined;
  const source = ir.operand(vector, 0);
  return ir.opcode(source) === Opcode.insertelement && ir.isZero(ir.operand(source, 2))
    ? ir.operand(source, 1)
    : undefined;
}

/** The lane width in which the value's low `bits` can be computed at no new cost. It may be infinite. */
function widthFor(value: ir.Value, bits: number, depth = 0): number {
  const opcode = ir.opcode(value);
  if (ir.isPlainConstant(value) || splatOf(value)) return bits;
  if (EXTENSIONS.includes(opcode)) return Math.max(bits, laneWidth(ir.operand(value, 0)));
  const isShift = SHIFTS.includes(opcode);
  if (depth > DEEPEST || !(isShift || CARRY_UPWARDS.includes(opcode)) || ir.users(value).length > 1) return Infinity;
  const [first, second] = ir.operands(value) as [ir.Value, ir.Value];
  if (!isShift) return Math.max(...[...new Set([first, second])].map((part) => widthFor(part, bits, depth + 1)));
  const count = ir.constantSplat(second);
  if (count === undefined || count < 0) return Infinity;
  return Math.max(count + 1, widthFor(first, opcode === Opcode.shl ? bits : bits + count, depth + 1));
}

function inLanes(value: ir.Value, type: ir.Type): ir.Value {
  if (ir.isPlainConstant(value)) return ir.nowhere((builder) => builder.resize(value, type, false));
  const [opcode, splat] = [ir.opcode(value), splatOf(value)];
  const [first, second] = ir.operands(value) as [ir.Value, ir.Value];
  return ir.before(value, (builder) => {
    if (splat) return builder.splat(builder.resize(splat, ir.elementType(type), false), ir.vectorLength(type));
    if (EXTENSIONS.includes(opcode)) return builder.resize(first, type, opcode === Opcode.sext);
    const left = inLanes(first, type);
    return builder.binary(opcode, left, second === first ? left : inLanes(second, type));
  });
}

export function narrowLanes(truncation: ir.Value): void {
  const [wide, type] = [ir.operand(truncation, 0), ir.typeOf(truncation)];
  // A lone narrow lane is one of the things that the back end garbles.
  if (laneWidth(wide) > 64 || ir.vectorLength(type) === 1) return;
  const needed = widthFor(wide, laneWidth(truncation));
  const width = [8, 16, 32].find((each) => each >= needed && each < laneWidth(wide));
  if (!width) return;
  const narrow = inLanes(wide, ir.vectorType(ir.integerType(width), ir.vectorLength(type)));
  ir.replaceInstruction(
    truncation,
    ir.before(truncation, (builder) => builder.resize(narrow, type, false)),
  );
}
