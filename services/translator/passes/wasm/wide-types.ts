import * as ir from '../../llvm/ir.ts';

/** Returns a function that gives a type with its innermost types, or its vectors, replaced. */
export function typeMapper(replace: (type: ir.Type) => ir.Type | undefined): (type: ir.Type) => ir.Type {
  const known = new Map<ir.Type, ir.Type>();
  const rebuild = (type: ir.Type): ir.Type => {
    const old = ir.containedTypes(type);
    const members = old.map(map);
    if (members.every((member, index) => member === old[index])) return type;
    if (ir.isStruct(type)) return ir.structType(members, ir.isPacked(type));
    const element = members[0] as ir.Type;
    return ir.isArray(type)
      ? ir.arrayType(element, ir.arrayLength(type))
      : ir.vectorType(element, ir.vectorLength(type));
  };
  const map = (type: ir.Type): ir.Type => {
    const mapped = known.get(type) ?? replace(type) ?? rebuild(type);
    known.set(type, mapped);
    return mapped;
  };
  return map;
}

/** One index of an address, and the bytes that each step of it moves. */
export interface Term {
  index: ir.Value;
  scale: number;
}

/** A module's types as they are while pointers have 64 bits. */
export class WideTypes {
  readonly pointer: ir.Type = ir.pointerType();
  readonly word: ir.Type = ir.integerType(64);
  /** The type with `i64` for each pointer. */
  readonly of = typeMapper((type) => (type === this.pointer ? this.word : undefined));
  readonly #withWideVectors = typeMapper((type) => (ir.isVector(type) ? this.of(type) : undefined));
  readonly #layout: ir.Layout;

  constructor(module: ir.Module) {
    this.#layout = ir.layoutOf(module);
  }

  holdsPointers(type: ir.Type): boolean {
    return this.of(type) !== type;
  }

  /** A narrow pointer is padded to eight bytes everywhere but in a vector. */
  wouldShrink(type: ir.Type): boolean {
    return this.#withWideVectors(type) !== type;
  }

  /** What a `getelementptr` adds to its base. */
  termsOf(source: ir.Type, indices: ir.Value[]): Term[] {
    let type: ir.Type | undefined;
    return indices.map((index) => {
      if (type && ir.isStruct(type)) {
        const field = ir.integerValue(ir.isVector(ir.typeOf(index)) ? ir.aggregateElement(index, 0) : index);
        const offset = ir.offsetOf(this.#layout, type, field);
        type = ir.fieldType(type, field);
        return { index: ir.integer(64, offset), scale: 1 };
      }
      type = type ? ir.elementType(type) : source;
      return { index, scale: ir.sizeOf(this.#layout, type) };
    });
  }
}
