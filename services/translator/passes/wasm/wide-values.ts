// How to compute on integers what an instruction or a constant computes on pointers.
import * as ir from '../../llvm/ir.ts';
import type { WideTypes } from './wide-types.ts';

const { Opcode } = ir;

function sum(builder: ir.Builder, types: WideTypes, address: ir.Value, [base, ...indices]: ir.Value[]): ir.Value {
  const type = types.of(ir.typeOf(address));
  const spread = (value: ir.Value): ir.Value => {
    if (ir.isVector(ir.typeOf(value))) return builder.resize(value, type, true);
    const word = builder.resize(value, types.word, true);
    return type === types.word ? word : builder.splat(word, ir.vectorLength(type));
  };
  let total = spread(base as ir.Value);
  for (const { index, scale } of types.termsOf(ir.gepSourceType(address), indices)) {
    const term = scale === 1 ? spread(index) : builder.binary(Opcode.mul, spread(index), spread(ir.integer(64, scale)));
    if (!ir.isZero(term)) total = builder.binary(Opcode.add, total, term);
  }
  return total;
}

function insertAt(builder: ir.Builder, whole: ir.Value, member: ir.Value, [index, ...rest]: number[]): ir.Value {
  if (index === undefined) return member;
  const inner = rest.length === 0 ? member : insertAt(builder, builder.extract(whole, index), member, rest);
  return builder.insert(whole, inner, index);
}

/** `parts` are the wide forms of its operands, but for a load's address. A phi is left empty. */
export function wideInstruction(builder: ir.Builder, types: WideTypes, old: ir.Value, parts: ir.Value[]): ir.Value {
  const [opcode, type] = [ir.opcode(old), types.of(ir.typeOf(old))];
  const [first, second, third] = parts as [ir.Value, ir.Value, ir.Value];
  switch (opcode) {
    case Opcode.load: {
      const load = builder.load(type, ir.operand(old, 0), ir.alignment(old));
      ir.setVolatile(load, ir.isVolatile(old));
      return load;
    }
    case Opcode.phi:
      return builder.phi(type, []);
    case Opcode.getelementptr:
      return sum(builder, types, old, parts);
    case Opcode.inttoptr:
    case Opcode.ptrtoint:
    case Opcode.ptrtoaddr:
      return builder.resize(first, type, false);
    case Opcode.bitcast:
    case Opcode.trunc:
      return builder.cast(opcode, first, type);
    case Opcode.add:
    case Opcode.sub:
    case Opcode.xor:
      return builder.binary(opcode, first, second);
    case Opcode.select:
      return builder.select(first, second, third);
    case Opcode.freeze:
      return builder.freeze(first);
    case Opcode.extractvalue:
      return ir.memberPath(old).reduce<ir.Value>((whole, index) => builder.extract(whole, index), first);
    case Opcode.insertvalue:
      return insertAt(builder, first, second, ir.memberPath(old));
    case Opcode.extractelement:
      return builder.extractLaneAt(first, second);
    case Opcode.insertelement:
      return builder.insertLaneAt(first, second, third);
    case Opcode.shufflevector:
      return builder.shuffle(first, second, ir.shuffledLanes(old));
    default:
      throw new Error(`An instruction with the opcode ${opcode} holds pointers in a way that Wasm's code cannot`);
  }
}

/** The result is a constant too, unless it takes a product or an extension, for which the builder makes instructions. */
export function wideConstant(builder: ir.Builder, types: WideTypes, constant: ir.Value): ir.Value {
  const [kind, old] = [ir.valueKind(constant), ir.typeOf(constant)];
  const type = types.of(old);
  if (!ir.isCompoundConstant(constant)) {
    if (type === old) return constant;
    if (kind === ir.ValueKind.poison) return ir.poison(type);
    if (kind === ir.ValueKind.undef || ir.isZero(constant)) return ir.zero(type);
    return builder.cast(Opcode.ptrtoint, constant, type);
  }
  const parts = ir.operands(constant).map((part) => wideConstant(builder, types, part));
  if (kind === ir.ValueKind.constantExpression) {
    return ir.asInstruction(constant, (instruction) => wideInstruction(builder, types, instruction, parts));
  }
  if (parts.some(ir.isInstruction)) {
    const insert = ir.isVector(type) ? 'insertLane' : 'insert';
    return parts.reduce((whole, part, index) => builder[insert](whole, part, index), ir.poison(type));
  }
  if (ir.isStruct(type)) return ir.constantStruct(type, parts);
  return ir.isArray(type) ? ir.constantArray(ir.elementType(type), parts) : ir.constantVector(parts);
}
